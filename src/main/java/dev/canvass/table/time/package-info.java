/** Internal: dates, periods and the order of occasions. */
@NullMarked
package dev.canvass.table.time;

import org.jspecify.annotations.NullMarked;
