/** Tests of the residuals for structure that the model lacks. */
@NullMarked
package dev.canvass.check.residual;

import org.jspecify.annotations.NullMarked;
