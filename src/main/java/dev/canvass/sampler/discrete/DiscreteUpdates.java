package dev.canvass.sampler.discrete;

import java.util.random.RandomGenerator;

/** One chain's updates of the unknowns that a discrete likelihood bears on. */
public record DiscreteUpdates(
    SplitHamiltonian hamiltonian,
    NewtonExpansion[] expansions,
    DispersionConditional[] dispersions) {

  public void expand(RandomGenerator random) {
    for (NewtonExpansion expansion : expansions) {
      expansion.apply(random);
    }
  }

  public void drawDispersions(RandomGenerator random) {
    for (DispersionConditional dispersion : dispersions) {
      dispersion.draw(random);
    }
  }
}
