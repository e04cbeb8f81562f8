package dev.canvass.gibbs;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The named updates of one sweep, in order. It is immutable: each method returns a new scheme.
 *
 * @param <S> the state of one chain
 */
public final class Scheme<S> implements Update<S> {
  private record NamedUpdate<S>(String name, Update<S> update) {}

  private final List<NamedUpdate<S>> steps;

  private Scheme(List<NamedUpdate<S>> steps) {
    this.steps = List.copyOf(steps);
  }

  /** A scheme of one update. */
  public static <S> Scheme<S> of(String name, Update<S> update) {
    return new Scheme<>(List.of(new NamedUpdate<>(name, update)));
  }

  /** This scheme followed by an update. A name may recur, for a block that is updated again. */
  public Scheme<S> then(String name, Update<S> update) {
    List<NamedUpdate<S>> longer = new ArrayList<>(steps);
    longer.add(new NamedUpdate<>(name, update));
    return new Scheme<>(longer);
  }

  /**
   * This scheme with another update in every step of that name.
   *
   * @throws IllegalArgumentException if no step has the name
   */
  public Scheme<S> replace(String name, Update<S> update) {
    if (!names().contains(name)) {
      throw new IllegalArgumentException(
          "The scheme has no step \"" + name + "\". Its steps are:\n" + this);
    }
    NamedUpdate<S> replacement = new NamedUpdate<>(name, update);
    return new Scheme<>(
        steps.stream().map(step -> step.name().equals(name) ? replacement : step).toList());
  }

  /** The steps' names, in order. */
  public List<String> names() {
    return steps.stream().map(NamedUpdate::name).toList();
  }

  /** Makes one sweep. */
  @Override
  public void apply(S state, RandomGenerator random) {
    for (int i = 0; i < steps.size(); i++) {
      steps.get(i).update().apply(state, random);
    }
  }

  /** The numbered steps, one on each line. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < steps.size(); i++) {
      text.append(i + 1).append(". ").append(steps.get(i).name()).append('\n');
    }
    return text.toString();
  }
}
