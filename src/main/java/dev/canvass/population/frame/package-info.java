/** Internal: the list of the population, in each of its forms. */
@NullMarked
package dev.canvass.population.frame;

import org.jspecify.annotations.NullMarked;
