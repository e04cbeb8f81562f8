/** Internal: covariance matrices, their priors and their moves. */
@NullMarked
package dev.canvass.sampler.covariance;

import org.jspecify.annotations.NullMarked;
