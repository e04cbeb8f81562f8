/** Public API: priors for covariance matrices. */
@NullMarked
package dev.canvass.prior;

import org.jspecify.annotations.NullMarked;
