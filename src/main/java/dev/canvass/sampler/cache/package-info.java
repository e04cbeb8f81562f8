/** Internal: values that know when they are stale. */
@NullMarked
package dev.canvass.sampler.cache;

import org.jspecify.annotations.NullMarked;
