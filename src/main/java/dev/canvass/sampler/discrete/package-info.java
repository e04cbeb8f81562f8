/** Internal: exact updates for responses whose likelihood is not normal. */
@NullMarked
package dev.canvass.sampler.discrete;

import org.jspecify.annotations.NullMarked;
