/** Internal: compact storage of a column's text. */
@NullMarked
package dev.canvass.table.cells;

import org.jspecify.annotations.NullMarked;
