package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Fits;
import dev.canvass.support.KnownPopulation;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The streamed fill-in against a plain one at the same draws. Given a draw the two are independent
 * and alike, so their paired differences, and those of their squares, have mean 0.
 */
final class FillInTest {
  /** With up to 250 comparisons, a case has a false-alarm rate of 1e-4. */
  private static final double LIMIT = 5.1;

  record Case(
      String name,
      Consumer<Simulation.Design> shape,
      DoubleUnaryOperator data,
      ResponseSettings response) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Case> cases() {
    ResponseSettings plain = ResponseSettings.of(new Transformation.Identity());
    DoubleUnaryOperator square = t -> Math.sqrt(Math.min(Math.max(0.5 + 0.2 * t, 0), 1));
    Consumer<Simulation.Design> gaps =
        design -> {
          design.panel = true;
          design.missing = true;
          design.fixed = "x";
        };
    return List.of(
        new Case(
            "slopes",
            design -> {
              design.fixed = "x + group";
              design.random = "x";
              design.occasions = 1;
            },
            t -> t + 6,
            plain),
        new Case(
            "log with a shift",
            design -> design.missing = true,
            t -> Math.exp(t / 2) - 0.1,
            ResponseSettings.of(new Transformation.Log()).withShift(0.1)),
        new Case(
            "logit",
            design -> {},
            t -> 1 / (1 + Math.exp(-t)),
            ResponseSettings.of(new Transformation.Logit())),
        new Case("censored panel", gaps, square, ResponseSettings.power(2).withBounds(0, 1)),
        new Case(
            "truncated cube",
            design -> design.missing = true,
            square,
            ResponseSettings.power(3).withBounds(0, 1).withTruncation(true)),
        new Case(
            "reciprocal",
            design -> {},
            t -> 1 / (t + 7),
            ResponseSettings.power(-1).withBounds(0.01, 1)),
        new Case(
            "nested and crossed slopes",
            gaps.andThen(design -> design.more = "+ (x || region) + (x | rater)"),
            t -> Math.exp(t / 4),
            ResponseSettings.of(new Transformation.Log())),
        new Case(
            "shared occasions and an offset",
            design -> {
              design.perOccasion = false;
              design.missing = true;
              design.more = "+ offset(x) + (1 | region:occasion)";
            },
            t -> t + 9,
            plain),
        new Case(
            "rounded panel with a spread",
            gaps.andThen(design -> design.spread = "~ x + (1 | rater)"),
            t -> Math.min(Math.rint(Math.exp(t / 4 + 1)), 7.5),
            ResponseSettings.of(new Transformation.Log()).withBounds(0, 7.5).withStep(1)),
        new Case(
            "truncated, with a spread",
            design -> design.spread = "~ x + (1 | cluster)",
            square,
            ResponseSettings.power(2).withBounds(0, 1).withTruncation(true)),
        new Case("Box-Cox panel", gaps, t -> Math.pow(t + 6, 2), ResponseSettings.learntBoxCox()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("thorough")
  void agreesWithAPlainFillIn(Case each) {
    Simulation simulation = small(each.shape());
    double[][] y = Simulation.map(simulation.values(1), each.data());
    Specification specification =
        Fits.settings(simulation, simulation.sample(y))
            .with(ModelSettings::responses, Map.of("y1", each.response(), "y2", each.response()));
    double typical = Moments.mean(y[0]);
    for (Indicator indicator :
        List.of(
            Indicator.Sum.TOTAL,
            new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, typical),
            new Indicator.AtValue(ThresholdMeasure.POVERTY_GAP, typical),
            new Indicator.Quantile(0.3),
            new Indicator.Gini())) {
      specification =
          specification.withAdded(
              EstimateSettings::requests, new Request(indicator, List.of("group"), null));
    }
    assertAgrees(simulation, specification);
  }

  @ParameterizedTest
  @ValueSource(strings = {"~ 1", "~ x + (1 | cluster)"})
  void oneDrawStandsForTheSumOfALinearGroup(String spread) {
    Simulation simulation =
        small(
            design -> {
              design.fixed = "x";
              design.random = "x";
              design.panel = true;
              design.responses = 1;
              design.spread = spread;
            });
    Specification specification =
        Fits.settings(simulation, simulation.sample(simulation.values(1)))
            .withAdded(
                EstimateSettings::requests,
                new Request(Indicator.Sum.TOTAL, List.of("cluster"), null));
    assertAgrees(simulation, specification);
  }

  /** Regions span clusters, and raters cut across them, in a frame of cells. */
  @Test
  void anUnsampledLevelHasOneEffectForAllItsUnits() {
    Simulation simulation =
        small(
            design -> {
              design.more = "+ (1 | region) + (1 | rater)";
              design.responses = 1;
              design.occasions = 1;
            });
    Specification specification =
        Fits.settings(simulation, simulation.sample(simulation.values(1)))
            .with(ModelSettings::unit, null)
            .with(
                DataFiles::population,
                new TableSource.InMemory(
                    simulation.census.counted("cluster", "region", "rater", "occasion").table()))
            .with(EstimateSettings::frame, new FrameSettings("count", false, 0, false))
            .withAdded(
                EstimateSettings::requests,
                new Request(Indicator.Sum.TOTAL, List.of("region"), null))
            .withAdded(
                EstimateSettings::requests,
                new Request(Indicator.Sum.TOTAL, List.of("rater"), null));
    assertAgrees(simulation, specification);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("thorough")
  void cellsLargerThanABatchLoseNoUnit(boolean byUnits) {
    Simulation simulation =
        new Simulation(
            design -> {
              design.clusters = 5;
              design.sampledClusters = 4;
              design.units = 1100;
              design.occasions = 1;
              design.responses = 1;
            });
    Specification specification =
        Fits.settings(simulation, simulation.sample(simulation.values(1)))
            .with(ModelSettings::unit, null)
            .with(
                DataFiles::population,
                new TableSource.InMemory(simulation.census.counted("cluster", "occasion").table()))
            .with(
                EstimateSettings::frame,
                new FrameSettings("count", false, 0, false, false, true, null, byUnits))
            .withAdded(
                EstimateSettings::requests,
                new Request(
                    new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, 1),
                    List.of("cluster"),
                    null));
    assertAgrees(simulation, specification);
  }

  private static Simulation small(Consumer<Simulation.Design> shape) {
    return new Simulation(
        shape.andThen(
            design -> {
              design.clusters = 22;
              design.sampledClusters = 20;
              design.units = 6;
            }));
  }

  private static void assertAgrees(Simulation simulation, Specification specification) {
    specification = specification.with(SamplerSettings::draws, 250).with(SamplerSettings::thin, 1);
    Results results = Fits.run(specification);
    PlainFillIn plain = new PlainFillIn(simulation, results.posterior());
    List<double[][]> populations =
        IntStream.range(0, results.posterior().draws()).mapToObj(plain::fill).toList();
    for (EstimateRow row : results.rows()) {
      double[] ours = results.draws(row);
      double[] theirs =
          populations.stream()
              .mapToDouble(y -> new KnownPopulation(simulation, y).value(row.target()))
              .toArray();
      double centre = (Moments.mean(ours) + Moments.mean(theirs)) / 2;
      for (int power : new int[] {1, 2}) {
        double[] differences = new double[ours.length];
        Arrays.setAll(
            differences,
            i -> Math.pow(ours[i] - centre, power) - Math.pow(theirs[i] - centre, power));
        assertThat(Moments.mean(differences))
            .as("moment %d of %s", power, row.target().name())
            .isCloseTo(0, within(LIMIT * Moments.sd(differences) / Math.sqrt(ours.length) + 1e-12));
      }
    }
  }
}
