/** Internal: the rows of text, Excel and SAS files. */
@NullMarked
package dev.canvass.table.file;

import org.jspecify.annotations.NullMarked;
