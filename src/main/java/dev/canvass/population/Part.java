package dev.canvass.population;

import java.util.List;

/**
 * A stretch of the population that is filled in for every draw before the next is touched.
 *
 * @param clusterKeys for the random effects of its clusters, which are numbered in a row
 * @param blocks in the order of their sheets
 */
record Part(int firstCluster, long[] clusterKeys, List<Block> blocks) {}
