package dev.canvass.sampler.cache;

import java.util.Arrays;

/** Tells whatever is derived from one part of a chain's state that it has changed. */
public final class Revision {
  private Derived[] dependants = {};

  public void advance() {
    for (Derived dependant : dependants) {
      dependant.markStale();
    }
  }

  void add(Derived dependant) {
    dependants = Arrays.copyOf(dependants, dependants.length + 1);
    dependants[dependants.length - 1] = dependant;
  }
}
