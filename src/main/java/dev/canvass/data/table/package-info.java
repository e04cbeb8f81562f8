/** Internal: files to typed columns. */
@NullMarked
package dev.canvass.data.table;

import org.jspecify.annotations.NullMarked;
