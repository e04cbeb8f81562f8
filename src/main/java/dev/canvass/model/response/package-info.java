/** Internal: how a response is tied to its linear predictor. */
@NullMarked
package dev.canvass.model.response;

import org.jspecify.annotations.NullMarked;
