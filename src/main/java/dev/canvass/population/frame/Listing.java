package dev.canvass.population.frame;

import java.util.function.Function;

/**
 * The members of the population, and their covariates.
 *
 * @param design gives the design of some frame rows, as {@code [column][row]}. A census's are made
 *     on demand, so that they are never all in memory.
 * @param firstMember how many members earlier slices of the population have
 */
public record Listing(Members members, Function<int[], double[][]> design, long firstMember) {
  /** Lists a whole population, which has no earlier slices. */
  public Listing(Members members, Function<int[], double[][]> design) {
    this(members, design, 0);
  }
}
