/**
 * Internal: exact updates for responses that follow a family, whose likelihood is not quadratic.
 */
@NullMarked
package dev.canvass.sampler.likelihood;

import org.jspecify.annotations.NullMarked;
