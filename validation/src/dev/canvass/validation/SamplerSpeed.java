package dev.canvass.validation;

import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.job.Settings;
import dev.canvass.job.Source;
import dev.canvass.math.Vectors;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Roles;
import dev.canvass.sample.Sample;
import dev.canvass.sample.SampleTable;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Least bulk ESS per second on care-plain and on larger copies of its design, beside Stan and JAGS.
 */
public final class SamplerSpeed {
  private static final int SWEEPS = 100_000;

  private SamplerSpeed() {}

  public static void main(String[] arguments) throws IOException {
    Path race = Needs.shared("peers/race.R");
    Path plain = Needs.shared("cases/care-plain/sample.csv");
    Path folder = ColdRun.scratch("sampler-speed");
    Path sample = folder.resolve("sample.csv");
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            formula = "cbind(workup, treatment) ~ 1 + (1 | facility)"
            sample = "sample.csv"
            occasion = "year"
            """);
    System.out.println(
        "| Clusters | ESS per sweep | µs per sweep | ESS/s | Stan | Ratio | ESS/s, default run |"
            + " Ratio |");
    for (int copies : new int[] {1, 10, 100}) {
      Columns data = copies == 1 ? Columns.read(plain) : enlarged(Columns.read(plain), copies);
      data.write(sample);
      double stan = ColdRun.peerRate(race, sample, "stan");
      double brief = ColdRun.fit(ColdRun.ONE_CORE, model, "--parameters-only").essPerSecond();
      ColdRun run =
          ColdRun.fit(ColdRun.ONE_CORE, model, "--parameters-only", "--thin", 1, "--draws", SWEEPS);
      System.out.printf(
          "| %,d | %.2f | %.1f | %,.0f | %,.0f | %.1f | %,.0f | %.1f |%n",
          data.counted("facility").rows(),
          run.leastEss() / (4 * SWEEPS),
          1e6 * run.samplingSeconds() / (4 * SWEEPS),
          run.essPerSecond(),
          stan,
          run.essPerSecond() / stan,
          brief,
          brief / stan);
    }
    System.out.printf("JAGS on care-plain: %.1f ESS/s%n", ColdRun.peerRate(race, plain, "jags"));
  }

  /** Copies of each cluster, with new values from the model at its posterior means. */
  static Columns enlarged(Columns original, int copies) {
    int rows = original.rows();
    Columns repeated =
        original.select(IntStream.range(0, rows * copies).map(row -> row % rows).toArray());
    Columns design =
        repeated.with("facility", row -> repeated.text("facility", row) + "-" + row / rows);
    Roles roles =
        new Roles(
            Formula.parse("cbind(workup, treatment) ~ 1 + (1 | facility)"),
            "year",
            List.of(),
            null,
            false,
            true,
            SpreadFormula.CONSTANT);
    Settings settings = new Settings(roles.formula(), new Source.InMemory(original.table()));
    settings.occasion = "year";
    Posterior fit = Fits.run(settings).posterior();
    Sample structure = SampleTable.of(design.table(), roles, Map.of(), warning -> {}).sample();
    RandomGenerator random = Simulation.random(copies);
    double[][] y =
        Truth.withEffects(
                structure,
                mean(fit, fit::beta),
                new double[][] {
                  mean(fit, draw -> fit.sigma(draw, 0)), mean(fit, draw -> fit.sigma(draw, 1))
                },
                new double[][] {mean(fit, draw -> fit.delta(draw, 0))},
                random)
            .latent(structure, random);
    return design.with("workup", row -> y[0][row]).with("treatment", row -> y[1][row]);
  }

  private static double[] mean(Posterior fit, IntFunction<double[]> values) {
    double[] mean = new double[values.apply(0).length];
    IntStream.range(0, fit.draws())
        .forEach(
            draw -> Vectors.addScaled(mean, 1.0 / fit.draws(), values.apply(draw), mean.length));
    return mean;
  }
}
