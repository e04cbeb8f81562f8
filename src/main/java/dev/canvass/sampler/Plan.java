package dev.canvass.sampler;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * What the {@link Component components} do in a chain: its start, its pilot runs and the steps of
 * its sweep.
 */
final class Plan {
  /** The parts of a sweep, in order. Within one, the steps run in the order of their components. */
  enum Stage {
    COEFFICIENTS_AND_EFFECTS,
    INTEGRATED,

    /** These follow at once, while the families' likelihood is current. */
    FAMILIES,
    LATENT_VALUES,
    SHAPE_OF_RESIDUALS,
    UNIT_COVARIANCES,
    HYPERPARAMETERS
  }

  /** Tunes one chain's proposals before its warm-up, by sweeps of the scheme. */
  @FunctionalInterface
  interface Pilot {
    void run(ChainState state, Runnable sweep, RandomGenerator random);
  }

  private record StagedStep(Stage stage, String name, Update<ChainState> update) {}

  /** Whether the scheme is Nandram's centred one, and not the default with its expansion moves. */
  final boolean centred;

  private final List<Update<ChainState>> starts = new ArrayList<>();
  private final List<Pilot> pilots = new ArrayList<>();
  private final List<StagedStep> steps = new ArrayList<>();
  private boolean integrates;

  Plan(SurveyModel model, boolean centred) {
    this.centred = centred;
    Components.ALL.forEach(component -> component.plan(model, this));
    if (integrates) {
      IntegratedStep.plan(this);
    }
  }

  /** Adds an update that draws first values, from a distribution wider than the posterior. */
  void start(Update<ChainState> update) {
    starts.add(update);
  }

  /** The same, ahead of those that were added, for a variance above them in the hierarchy. */
  void startFirst(Update<ChainState> update) {
    starts.add(0, update);
  }

  void pilot(Pilot pilot) {
    pilots.add(pilot);
  }

  void step(Stage stage, String name, Update<ChainState> update) {
    steps.add(new StagedStep(stage, name, update));
  }

  /** Asks for the {@link IntegratedStep}, which the centred scheme never has. */
  void integrate() {
    integrates = !centred;
  }

  /** Starts a chain, and runs its pilots. */
  void begin(ChainState state, RandomGenerator random) {
    starts.forEach(start -> start.apply(state, random));
    Scheme<ChainState> scheme = scheme();
    pilots.forEach(pilot -> pilot.run(state, () -> scheme.apply(state, random), random));
  }

  Scheme<ChainState> scheme() {
    List<StagedStep> ordered =
        steps.stream().sorted(Comparator.comparing(StagedStep::stage)).toList();
    Scheme<ChainState> scheme = Scheme.of(ordered.get(0).name, ordered.get(0).update);
    for (StagedStep step : ordered.subList(1, ordered.size())) {
      scheme = scheme.then(step.name, step.update);
    }
    return scheme;
  }
}
