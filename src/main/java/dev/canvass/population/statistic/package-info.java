/** Internal: statistics of domains, and their tally. */
@NullMarked
package dev.canvass.population.statistic;

import org.jspecify.annotations.NullMarked;
