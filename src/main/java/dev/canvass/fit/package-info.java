/** Internal: a survey fit from its specification to its results. */
@NullMarked
package dev.canvass.fit;

import org.jspecify.annotations.NullMarked;
