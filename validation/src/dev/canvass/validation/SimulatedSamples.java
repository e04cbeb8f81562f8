package dev.canvass.validation;

import dev.canvass.fit.Job;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** New samples with a reference case's design, from its model at the posterior means. */
final class SimulatedSamples {
  private final Path model;
  private final Columns original;
  private final Posterior fit;

  SimulatedSamples(String name) {
    this.model = Needs.shared("cases/" + name + "/model.toml");
    this.original = Columns.read(model.resolveSibling("sample.csv"));
    this.fit = Fits.run(settings(original)).posterior();
  }

  /** The case's model for another sample, with no population. */
  Specification settings(Columns sample) {
    Specification reference = ModelFile.read(model);
    return Specification.of(reference.model().formula(), new TableSource.InMemory(sample.table()))
        .with(ModelSettings::occasion, reference.model().occasion())
        .with(ModelSettings::unit, reference.model().unit())
        .with(ModelSettings::panel, reference.model().panel())
        .with(SamplerSettings::parametersOnly, true);
  }

  Columns draw(long seed) {
    return simulate(original, seed);
  }

  /** With so many copies of each cluster, which a column names. */
  Columns draw(long seed, String cluster, int copies) {
    int rows = original.rows();
    Columns repeated =
        original.select(IntStream.range(0, rows * copies).map(row -> row % rows).toArray());
    return simulate(
        repeated.with(cluster, row -> repeated.text(cluster, row) + "-" + row / rows), seed);
  }

  private Columns simulate(Columns design, long seed) {
    Sample structure = new Job(settings(design), warning -> {}).sample().sample();
    RandomGenerator random = Simulation.random(seed);
    double[][] y =
        Truth.withEffects(
                structure,
                mean(fit::beta),
                IntStream.range(0, structure.layout().blocks())
                    .mapToObj(block -> mean(draw -> fit.sigma(draw, block)))
                    .toArray(double[][]::new),
                IntStream.range(0, structure.terms().size())
                    .mapToObj(term -> mean(draw -> fit.delta(draw, term)))
                    .toArray(double[][]::new),
                random)
            .latent(structure, random);
    Columns sample = design;
    for (int response = 0; response < y.length; response++) {
      double[] values = y[response];
      sample = sample.with(structure.layout().responses().get(response), row -> values[row]);
    }
    return sample;
  }

  private double[] mean(IntFunction<double[]> values) {
    double[] mean = new double[values.apply(0).length];
    for (int draw = 0; draw < fit.draws(); draw++) {
      Vectors.addScaled(mean, 1.0 / fit.draws(), values.apply(draw), mean.length);
    }
    return mean;
  }
}
