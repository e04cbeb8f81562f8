/** Internal: compact storage of a column's text. */
@NullMarked
package dev.canvass.data.table.cells;

import org.jspecify.annotations.NullMarked;
