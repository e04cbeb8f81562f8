/** Internal: the survey model's chain, its updates and their schemes. */
@NullMarked
package dev.canvass.sampler;

import org.jspecify.annotations.NullMarked;
