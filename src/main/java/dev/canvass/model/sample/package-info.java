/** Internal: the sample as numbers, and whether it can identify the model. */
@NullMarked
package dev.canvass.model.sample;

import org.jspecify.annotations.NullMarked;
