/** Internal: the kept draws of the survey model. */
@NullMarked
package dev.canvass.model.posterior;

import org.jspecify.annotations.NullMarked;
