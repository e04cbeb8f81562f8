/** Internal: the survey model's components, their updates, and one chain's state. */
@NullMarked
package dev.canvass.sampler;

import org.jspecify.annotations.NullMarked;
