/** Internal: the posterior of the covariances, with all else integrated out. */
@NullMarked
package dev.canvass.sampler.marginal;

import org.jspecify.annotations.NullMarked;
