/** Internal: the joint conditional of the coefficients and the effects. */
@NullMarked
package dev.canvass.sampler.gaussian;

import org.jspecify.annotations.NullMarked;
