package dev.canvass.sampler.cache;

/** A mutable value that can be written only by way of its {@link Revision}. */
public final class Tracked<T> {
  public final Revision revision = new Revision();
  private final T value;

  public Tracked(T value) {
    this.value = value;
  }

  /** To read. */
  public T get() {
    return value;
  }

  /** To write to, before anything that is derived from it is read again. */
  public T edit() {
    revision.advance();
    return value;
  }
}
