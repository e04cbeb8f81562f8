/** Internal: files to typed columns. */
@NullMarked
package dev.canvass.table;

import org.jspecify.annotations.NullMarked;
