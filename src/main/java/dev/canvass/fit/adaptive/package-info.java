/**
 * Internal: decides what an adaptive fit adds, from the sample and the population, and describes
 * it.
 */
@NullMarked
package dev.canvass.fit.adaptive;

import org.jspecify.annotations.NullMarked;
