package dev.canvass.population;

import java.util.List;

/**
 * A stretch of the population that is filled in for every draw before the next is touched.
 *
 * @param blocks in the order of their sheets
 */
record Part(int firstCluster, int clusters, List<Block> blocks) {}
