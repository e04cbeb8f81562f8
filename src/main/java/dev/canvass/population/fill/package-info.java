/** Internal: the fill-in of unobserved values. */
@NullMarked
package dev.canvass.population.fill;

import org.jspecify.annotations.NullMarked;
