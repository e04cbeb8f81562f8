/** Tells interpolation from extrapolation. */
@NullMarked
package dev.canvass.hull;

import org.jspecify.annotations.NullMarked;
