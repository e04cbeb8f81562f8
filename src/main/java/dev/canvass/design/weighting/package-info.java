/** Internal: the weighted fit, which takes draws of the sample's model to the population's. */
@NullMarked
package dev.canvass.design.weighting;

import org.jspecify.annotations.NullMarked;
