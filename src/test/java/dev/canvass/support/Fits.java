package dev.canvass.support;

import dev.canvass.job.Job;
import dev.canvass.job.Results;
import dev.canvass.job.Settings;
import dev.canvass.job.Source;

/** Fits below the public API, for tests that look at the draws behind the results. */
public final class Fits {
  private Fits() {}

  /** The survey of a sample, with the linked census as its population. */
  public static Settings settings(Simulation simulation, Columns sample) {
    Settings settings =
        new Settings(simulation.roles.formula(), new Source.InMemory(sample.table()));
    settings.occasion = "occasion";
    settings.unit = "id";
    settings.spread = simulation.roles.spread();
    settings.panel = simulation.design.panel;
    settings.perOccasion = simulation.design.perOccasion;
    settings.population = new Source.InMemory(simulation.census.table());
    return settings;
  }

  public static Results run(Settings settings) {
    return new Job(settings, warning -> {}).run(null);
  }
}
