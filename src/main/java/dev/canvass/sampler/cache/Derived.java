package dev.canvass.sampler.cache;

/** A computation that is repeated only when one of its inputs has changed. */
public final class Derived {
  private final Runnable compute;
  private boolean stale = true;

  public Derived(Runnable compute, Revision... inputs) {
    this.compute = compute;
    for (Revision input : inputs) {
      input.add(this);
    }
  }

  public void refresh() {
    if (stale) {
      compute.run();
      stale = false;
    }
  }

  /** For an owner that has just changed an input and the result alike. */
  public void markCurrent() {
    stale = false;
  }

  void markStale() {
    stale = true;
  }
}
