/** Internal: a census that is too large for the heap, in slices on disk. */
@NullMarked
package dev.canvass.population.census;

import org.jspecify.annotations.NullMarked;
