/** Internal: how well the survey model fits, and what it predicts for new units. */
@NullMarked
package dev.canvass.check.prediction;

import org.jspecify.annotations.NullMarked;
