/** Internal: what an adaptive fit adds to the model that is written, in the form that is stored. */
@NullMarked
package dev.canvass.model.added;

import org.jspecify.annotations.NullMarked;
