package dev.canvass.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Columns;
import dev.canvass.support.Stochastic;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Families that are unlike the built-in ones: with large units, two modes, or faults. */
final class AwkwardFamiliesTest {
  /** A normal response whose sd is a parameter. */
  private static class Gaussian implements Family {
    private final String parameter;

    Gaussian(String parameter) {
      this.parameter = parameter;
    }

    @Override
    public String name() {
      return "gaussian";
    }

    @Override
    public Support support() {
      return Support.REALS;
    }

    @Override
    public Link link() {
      return Link.IDENTITY;
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of(parameter, Support.POSITIVE, "flat", sd -> 0));
    }

    @Override
    public boolean isConcave() {
      return true;
    }

    @Override
    public double logDensity(double y, Given given) {
      return Normal.logDensity((y - mean(given)) / given.parameter(0))
          - Math.log(given.parameter(0));
    }

    @Override
    public double cdf(double y, Given given) {
      return Normal.cdf((y - mean(given)) / given.parameter(0));
    }

    @Override
    public double mean(Given given) {
      return given.predictor();
    }

    @Override
    public double variance(Given given) {
      return given.parameter(0) * given.parameter(0);
    }

    @Override
    public double draw(Given given, RandomGenerator random) {
      return mean(given) + given.parameter(0) * random.nextGaussian();
    }
  }

  /** A Poisson count in a fifth of the units, and 0 in the others. */
  private record MostlyZero() implements Family {
    private static final double SHARE = 0.2;
    private static final Family POISSON = Family.poisson();

    @Override
    public String name() {
      return "mostly-zero";
    }

    @Override
    public Support support() {
      return Support.COUNTS;
    }

    @Override
    public Link link() {
      return Link.LOG;
    }

    @Override
    public double logDensity(double y, Given given) {
      double log = Math.log(SHARE) + POISSON.logDensity(y, given);
      return y == 0 ? Math.log(1 - SHARE + Math.exp(log)) : log;
    }

    @Override
    public double cdf(double y, Given given) {
      return 1 - SHARE + SHARE * POISSON.cdf(y, given);
    }

    @Override
    public double mean(Given given) {
      return SHARE * POISSON.mean(given);
    }

    @Override
    public double variance(Given given) {
      return mean(given) * (1 + (1 - SHARE) * POISSON.mean(given));
    }

    @Override
    public double draw(Given given, RandomGenerator random) {
      return random.nextDouble() < SHARE ? POISSON.draw(given, random) : 0;
    }
  }

  private static Survey survey(ToDoubleFunction<RandomGenerator> value) {
    RandomGenerator random = new Random(1);
    List<List<Object>> rows =
        IntStream.range(0, 200)
            .<List<Object>>mapToObj(row -> List.of("A" + row % 10, value.applyAsDouble(random)))
            .toList();
    Data cells =
        Columns.of(
                List.of("area", "units"),
                IntStream.range(0, 10).mapToObj(area -> List.of("A" + area, 100_000)).toList())
            .data();
    return Survey.of("y ~ 1 + (1 | area)", Columns.of(List.of("area", "y"), rows).data())
        .asWritten()
        .population(Frame.cells(cells, "units"))
        .chains(2)
        .warmup(100)
        .draws(300);
  }

  private static Survey incomes() {
    Data cells =
        Columns.of(
                List.of("area", "units"),
                IntStream.range(0, 10).mapToObj(area -> List.of("A" + area, 40)).toList())
            .data();
    return survey(random -> 40_000 + 7000 * random.nextGaussian())
        .population(Frame.cells(cells, "units"));
  }

  /**
   * The two differ only in their weak priors. A unit of elpd is far beyond its Monte Carlo error.
   */
  @Test
  void aNormalFamilyInLargeUnitsGivesWhatTheBuiltInOneDoes() {
    SurveyFit own = incomes().response("y", Response.of(new Gaussian("sd"))).fit();
    SurveyFit builtIn = incomes().fit();
    Stochastic.assertSame(own, builtIn, estimate -> 1);
    assertThat(own.elpd()).isCloseTo(builtIn.elpd(), within(1.0));
  }

  @Test
  void aLargeCellReachesASecondMode() {
    Family family = new MostlyZero();
    Estimate mean =
        survey(random -> family.draw(Given.of(1, Math.log(100)), random))
            .response("y", Response.of(family))
            .fit()
            .estimates()
            .get(0);
    Stochastic.assertNear("mean", mean.estimate(), 20, mean.sd());
    assertThat(mean.sd()).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"beta", "estimate", "chain", "effect"})
  void aParameterCannotTakeANameOfTheStoredChains(String name) {
    assertThatThrownBy(incomes().response("y", Response.of(new Gaussian(name)))::fit)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, "Rename");
  }

  @Test
  void anImpossibleValueIsRefusedWithItsMethod() {
    Family faulty =
        new Gaussian("sd") {
          @Override
          public double cdf(double y, Given given) {
            return Double.NaN;
          }
        };
    assertThatThrownBy(incomes().response("y", Response.of(faulty))::fit)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("gaussian", "cdf", "NaN", "row 1");
  }
}
