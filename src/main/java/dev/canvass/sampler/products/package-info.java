/** Internal: the sample's cross-products, working values and weights. */
@NullMarked
package dev.canvass.sampler.products;

import org.jspecify.annotations.NullMarked;
