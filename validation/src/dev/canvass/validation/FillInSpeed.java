package dev.canvass.validation;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.population.Population;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Fits;
import dev.canvass.support.Needs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The fill-in's time for each value, on the frame of the care case, beside a bare normal draw. */
public final class FillInSpeed {
  private static final int REPEATS = 9;
  private static final int BARE_DRAWS = 100_000_000;

  private FillInSpeed() {}

  public static void main(String[] arguments) {
    Map<String, ResponseSettings> transformations = new LinkedHashMap<>();
    transformations.put("square", ResponseSettings.power(2).withBounds(0, 1));
    transformations.put("cube", ResponseSettings.power(3).withBounds(0, 1));
    transformations.put("log", ResponseSettings.of(new Transformation.Log()).withShift(1));
    System.out.println(
        "| Transformation | ns per value | Bare draw | Ratio | Speed-up on two threads |");
    transformations.forEach(FillInSpeed::measure);
  }

  private static void measure(String name, ResponseSettings response) {
    Specification specification =
        ModelFile.read(Needs.shared("cases/care/model.toml")).with(ModelSettings::adaptive, false);
    for (String each : specification.model().responses().keySet()) {
      specification = specification.withEntry(ModelSettings::responses, each, response);
    }
    Results results = Fits.run(specification);
    Population population = results.job().population().orElseThrow();
    double values =
        results.posterior().draws()
            * results.rows().stream()
                .map(EstimateRow::target)
                .filter(target -> !target.isChange())
                .mapToDouble(target -> target.populationSize() - target.sampleSize())
                .sum();
    IntFunction<Runnable> fillIn =
        threads -> () -> Fits.fillIn(population, results.posterior(), 1, threads);
    // The three alternate, so that a change in the machine's speed falls on them alike.
    List<double[]> rounds =
        Stream.generate(
                () ->
                    new double[] {
                      nanoseconds(FillInSpeed::drawBare) / BARE_DRAWS,
                      nanoseconds(fillIn.apply(1)) / values,
                      nanoseconds(fillIn.apply(2)) / values
                    })
            .limit(REPEATS)
            .toList();
    ToDoubleFunction<ToDoubleFunction<double[]>> median =
        figure -> rounds.stream().mapToDouble(figure).sorted().toArray()[REPEATS / 2];
    System.out.printf(
        "| %s | %.2f | %.2f | %.2f | %.2f |%n",
        name,
        median.applyAsDouble(t -> t[1]),
        median.applyAsDouble(t -> t[0]),
        median.applyAsDouble(t -> t[1] / t[0]),
        median.applyAsDouble(t -> t[1] / t[2]));
  }

  private static void drawBare() {
    ZigguratSampler.NormalizedGaussian normal =
        ZigguratSampler.NormalizedGaussian.of(new XoRoShiRo128PlusPlus(1, 2));
    double[] block = new double[1000];
    double sum = 0;
    for (int done = 0; done < BARE_DRAWS; done += block.length) {
      fill(block, normal);
      sum += block[0];
    }
    // Using the draws keeps the JIT from dropping them.
    if (Double.isNaN(sum)) {
      throw new IllegalStateException();
    }
  }

  private static void fill(double[] block, ZigguratSampler.NormalizedGaussian normal) {
    for (int i = 0; i < block.length; i++) {
      block[i] = normal.sample();
    }
  }

  private static double nanoseconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start);
  }
}
