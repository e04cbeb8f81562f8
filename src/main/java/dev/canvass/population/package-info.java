/** Internal: the population, matched with the sample, and the draws of its quantities. */
@NullMarked
package dev.canvass.population;

import org.jspecify.annotations.NullMarked;
