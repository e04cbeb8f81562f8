package dev.canvass.sampler.cache;

/** Counts the changes to one part of a chain's state. */
public final class Revision {
  private long changes;

  public void advance() {
    changes++;
  }

  long changes() {
    return changes;
  }
}
