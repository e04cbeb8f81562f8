/** Internal: dates, periods and the order of occasions. */
@NullMarked
package dev.canvass.data.table.time;

import org.jspecify.annotations.NullMarked;
