/** Internal: learns from the sample what an adaptive fit adds to the model. */
@NullMarked
package dev.canvass.model.adaptive;

import org.jspecify.annotations.NullMarked;
