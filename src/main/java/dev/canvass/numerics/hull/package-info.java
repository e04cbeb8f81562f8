/** Tells interpolation from extrapolation. */
@NullMarked
package dev.canvass.numerics.hull;

import org.jspecify.annotations.NullMarked;
