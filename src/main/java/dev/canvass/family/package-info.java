/** Public API: the distributions that a response can follow about its linear predictors. */
@NullMarked
package dev.canvass.family;

import org.jspecify.annotations.NullMarked;
