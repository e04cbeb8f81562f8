package dev.canvass.population.fill;

import java.util.List;

/**
 * A stretch of the population that is filled in for every draw before the next is touched.
 *
 * @param levels each term's levels that it has, ascending
 * @param keys the keys from which those levels' random effects are drawn
 * @param batches the units that are drawn exactly, singly or as totals
 * @param largeCells the cells that are drawn as histograms, in the order of their patterns
 */
record Partition(int[][] levels, long[][] keys, List<Batch> batches, List<LargeCell> largeCells) {}
