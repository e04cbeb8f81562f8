/** Internal: the population's frame, its fill-in and its statistics. */
@NullMarked
package dev.canvass.population;

import org.jspecify.annotations.NullMarked;
