/** Internal: the kept draws of the survey model. */
@NullMarked
package dev.canvass.posterior;

import org.jspecify.annotations.NullMarked;
