/** Internal: Metropolis proposals that a pilot run fits to the posterior. */
@NullMarked
package dev.canvass.sampler.proposal;

import org.jspecify.annotations.NullMarked;
