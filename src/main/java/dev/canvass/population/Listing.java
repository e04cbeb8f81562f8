package dev.canvass.population;

import java.util.function.Function;

/**
 * The members of the population, and their covariates.
 *
 * @param design gives the fixed and then the random terms of some frame rows, as {@code
 *     [column][row]}. A census's are made on demand, so that they are never all in memory.
 */
record Listing(Members members, Function<int[], double[][]> design) {}
