package dev.canvass.sampler.discrete;

import java.util.random.RandomGenerator;

/** One chain's updates of the unknowns that a discrete likelihood bears on. */
public record DiscreteUpdates(
    SplitHamiltonian hamiltonian,
    NewtonExpansion[][] expansions,
    DispersionConditional[] dispersions) {

  public void expand(int term, RandomGenerator random) {
    for (NewtonExpansion expansion : expansions[term]) {
      expansion.apply(random);
    }
  }

  public void drawDispersions(RandomGenerator random) {
    for (DispersionConditional dispersion : dispersions) {
      dispersion.draw(random);
    }
  }
}
