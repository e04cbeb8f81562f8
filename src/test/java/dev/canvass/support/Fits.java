package dev.canvass.support;

import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.fill.FillIn;
import dev.canvass.population.fill.SlicedPopulation;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.Collections;

/** Fits below the public API, for tests that look at the draws behind the results. */
public final class Fits {
  private Fits() {}

  /** The survey of a sample, with the linked census as its population. */
  public static Specification settings(Simulation simulation, Columns sample) {
    return Specification.of(simulation.roles.formula(), new TableSource.InMemory(sample.table()))
        .with(ModelSettings::adaptive, false)
        .with(ModelSettings::occasion, "occasion")
        .with(ModelSettings::unit, "id")
        .with(ModelSettings::spread, simulation.roles.spread())
        .with(ModelSettings::panel, simulation.design.panel)
        .with(ModelSettings::perOccasion, simulation.design.perOccasion)
        .with(DataFiles::population, new TableSource.InMemory(simulation.census.table()));
  }

  public static Results run(Specification specification) {
    return new Job(specification, warning -> {}).run(null);
  }

  /** Fills in a population that is in memory, with no job around it. */
  public static Estimates fillIn(
      Population population, Posterior posterior, long seed, int threads) {
    return fillIn(
        population, posterior, DrawCalibration.none(posterior.sample().layout()), seed, threads);
  }

  /** The same with one calibration for all draws. */
  public static Estimates fillIn(
      Population population,
      Posterior posterior,
      DrawCalibration calibration,
      long seed,
      int threads) {
    SlicedPopulation slice =
        SlicedPopulation.inMemory(population, new LocalPool(threads), () -> () -> population);
    return FillIn.run(
        slice,
        posterior,
        (first, count) -> Collections.nCopies(count, calibration),
        seed,
        share -> {},
        null);
  }
}
