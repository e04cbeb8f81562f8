/** Internal: the rows of each kind of data file. */
@NullMarked
package dev.canvass.data.table.file;

import org.jspecify.annotations.NullMarked;
