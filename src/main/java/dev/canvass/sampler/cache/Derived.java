package dev.canvass.sampler.cache;

/** A computation that is repeated only when one of its inputs has changed. */
public final class Derived {
  private final Runnable compute;
  private final Revision[] inputs;
  private long computedAt = -1;

  public Derived(Runnable compute, Revision... inputs) {
    this.compute = compute;
    this.inputs = inputs;
  }

  public void refresh() {
    long now = changes();
    if (now != computedAt) {
      compute.run();
      computedAt = now;
    }
  }

  /** For an owner that has just changed an input and the result alike. */
  public void markCurrent() {
    computedAt = changes();
  }

  private long changes() {
    long sum = 0;
    for (Revision input : inputs) {
      sum += input.changes();
    }
    return sum;
  }
}
