/** Internal: how a response is tied to its linear predictor. */
@NullMarked
package dev.canvass.model.family;

import org.jspecify.annotations.NullMarked;
