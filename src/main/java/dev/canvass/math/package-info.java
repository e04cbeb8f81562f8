/** Internal: small dense kernels and random variates. */
@NullMarked
package dev.canvass.math;

import org.jspecify.annotations.NullMarked;
