/** Internal: small dense kernels and random variates. */
@NullMarked
package dev.canvass.numerics.math;

import org.jspecify.annotations.NullMarked;
