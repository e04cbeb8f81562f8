/** Internal: the survey model's dimensions, and its linear predictor. */
@NullMarked
package dev.canvass.model;

import org.jspecify.annotations.NullMarked;
