package dev.canvass.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.support.Columns;
import dev.canvass.support.Country;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A response in other units gives the same fit. The seed is the same, so the draws differ only by
 * rounding, and the tolerance is far below any Monte Carlo error.
 */
final class ResponseUnitsTest {
  private static final double SHARE_OF_SD = 1e-3;
  private static final int QUICK_MIXES = 8;

  private static final List<CovariancePrior> PRIORS =
      List.of(
          CovariancePrior.huangWand(),
          CovariancePrior.inverseWishart(3, 0.5),
          CovariancePrior.lkj(2, 3, 1));

  static IntStream someMixes() {
    return IntStream.range(0, QUICK_MIXES);
  }

  static IntStream moreMixes() {
    return IntStream.range(QUICK_MIXES, 64);
  }

  @ParameterizedTest
  @MethodSource("someMixes")
  @Tag("thorough")
  void aFitDoesNotDependOnTheUnits(int mix) {
    DoubleFunction<Survey> survey = mix % 8 == 7 ? areas(mix) : units(mix);
    SurveyFit plain = fit(survey.apply(1));
    for (double unit : new double[] {1e-6, 1e6}) {
      assertSame(plain, fit(survey.apply(unit)), unit);
    }
  }

  @Tag("thorough")
  @ParameterizedTest
  @MethodSource("moreMixes")
  void norDoesAnyOfManyMoreFits(int mix) {
    aFitDoesNotDependOnTheUnits(mix);
  }

  /**
   * Rounding can turn the axes of its random adjustment, so its draws agree only in distribution.
   */
  @Test
  void norDoesAWeightedFit() {
    Columns census = census(Simulation.random(1), 1, Double.MAX_VALUE, false);
    DoubleFunction<SurveyFit> fit =
        unit ->
            Survey.of("y ~ x + (1 | area)", sample(census, unit).data())
                .asWritten()
                .weight("w")
                .design(Design.of("area").weightedFit())
                .unit("id")
                .population(Frame.census(census.data()))
                .estimate(Statistic.total().by("region"))
                .fit();
    SurveyFit plain = fit.apply(1);
    Stochastic.assertSame(fit.apply(1e-6), plain, estimate -> 1e6);
    Stochastic.assertSame(plain, fit.apply(1e6), estimate -> 1e6);
  }

  /** Large values make y^lambda tiny, and the power that is then fitted mirrors the draws. */
  @Test
  void norDoesANegativeLambda() {
    Columns census = census(Simulation.random(2), 1, 60, false);
    DoubleFunction<SurveyFit> fit =
        unit ->
            Survey.of("y ~ x + (1 | area)", sample(census, unit).data())
                .asWritten()
                .response("y", Response.boxCox(-2).bounds(0, 60 * unit))
                .unit("id")
                .population(Frame.census(census.data()))
                .estimate(Statistic.total().by("region"))
                .fit();
    Stochastic.assertSame(fit.apply(1), fit.apply(1e6), estimate -> 1e6);
  }

  private static Columns sample(Columns census, double unit) {
    return census
        .with("y", row -> times(census.number("y", row), unit))
        .where(row -> census.number("id", row) % 4 == 0 && census.number("area", row) < 14);
  }

  private static SurveyFit fit(Survey survey) {
    return survey.chains(1).warmup(40).draws(60).thin(1).threads(1).fit();
  }

  /** The mix's number chooses the transformation, and seeds the choice of all other features. */
  private static DoubleFunction<Survey> units(int mix) {
    RandomGenerator random = Simulation.random(mix);
    int transformation = mix % 8;
    double lambda = List.of(3.0, 0.3, 2.0).get(mix / 8 % 3);
    boolean shifted = random.nextBoolean();
    boolean bounded = transformation == 4 || random.nextBoolean();
    boolean rounded = random.nextInt(3) == 0;
    boolean declaresStep = rounded && random.nextInt(3) > 0;
    boolean truncated = bounded && !declaresStep && random.nextInt(3) == 0;
    boolean spread = random.nextInt(3) == 0;
    boolean twoResponses = random.nextBoolean();
    boolean panel = random.nextInt(3) == 0;
    boolean cells = !panel && random.nextInt(3) == 0;
    String terms =
        List.of("(1 | area)", "(x | area)", "(1 | region) + (1 | area)").get(random.nextInt(3));
    CovariancePrior prior = PRIORS.get(random.nextInt(PRIORS.size()));
    Columns census = census(random, panel ? 2 : 1, bounded ? 40 : Double.MAX_VALUE, rounded);
    return unit -> {
      Columns sample = sample(census, unit);
      Response response =
          List.of(
                  Response.identity(),
                  Response.log(),
                  Response.power(0.5),
                  Response.power(3),
                  Response.power(-1),
                  Response.boxCox(lambda),
                  Response.boxCox())
              .get(transformation)
              .shift(shifted ? times(2, unit) : 0);
      response = bounded ? response.bounds(times(1, unit), times(40, unit)) : response;
      response = declaresStep ? response.step(times(3, unit)) : response;
      Survey survey =
          Survey.of((twoResponses ? "cbind(y, z)" : "y") + " ~ x + " + terms, sample.data())
              .asWritten()
              .response("y", truncated ? response.truncated() : response)
              .clusterPrior(prior)
              .unitPrior(prior)
              .estimate(Statistic.total().by("area"))
              .estimate(Statistic.quantile(0.3).by("region"))
              .estimate(Statistic.gini().of("y"))
              .estimate(Statistic.shareBelow(times(18, unit)).of("y").by("region"))
              .estimate(Statistic.povertyGap(times(18, unit)).of("y"));
      if (cells) {
        Columns frame = census.counted("region", "area", "x").with("count", row -> 2000);
        survey.population(Frame.cells(frame.data(), "count"));
      } else {
        survey.unit("id").population(Frame.census(census.data()));
      }
      survey = panel ? survey.occasion("year").panel(true) : survey;
      return spread ? survey.spread("~ x + (1 | region)") : survey;
    };
  }

  private static Columns census(RandomGenerator random, int years, double top, boolean rounded) {
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < 16; area++) {
      double effect = 0.15 * random.nextGaussian();
      for (int id = 32 * area; id < 32 * (area + 1); id++) {
        int x = id / 4 % 3;
        double own = 0.2 * random.nextGaussian();
        for (int year = 0; year < years; year++) {
          double y = Math.exp(3 + 0.1 * x + effect + own + 0.2 * random.nextGaussian());
          y = rounded ? 3 * Math.rint(y / 3) : Math.rint(1000 * y) / 1000;
          double z = effect + own + random.nextGaussian();
          rows.add(List.of(id, area / 2, area, year, x, 3 + id % 3, Math.min(y, top), z));
        }
      }
    }
    return Columns.of(List.of("id", "region", "area", "year", "x", "w", "y", "z"), rows);
  }

  /** One area's error is tiny, and another's is zero but for rounding. */
  private static DoubleFunction<Survey> areas(int mix) {
    Country country = new Country(mix, shape -> shape.areas = 30);
    Columns given = country.sample.withCell("se", 1, 1e-9).withCell("se", 2, 3e-16);
    boolean logged = mix / 8 % 2 == 1;
    boolean spatial = mix / 16 % 2 == 0;
    return unit -> {
      Columns sample =
          given
              .with("y", row -> times(10 + given.number("y", row), unit))
              .with("se", row -> times(given.number("se", row), unit))
              .with("v", row -> Math.pow(times(given.number("se", row), unit), 2));
      return Survey.of("y ~ x + (1 | area)", sample.data())
          .asWritten()
          .response(
              "y", logged ? Response.log().variance("v") : Response.identity().standardError("se"))
          .neighbours("area", country.pairs.data())
          .structure("area", spatial ? "spatial" : "independent")
          .population(Frame.cells(country.frame.data(), "size"))
          .estimate(Statistic.total().by("area"));
    };
  }

  /** The product as a person would write it, without a double's last wrong digit. */
  private static double times(double value, double unit) {
    return BigDecimal.valueOf(value).multiply(BigDecimal.valueOf(unit)).doubleValue();
  }

  private static void assertSame(SurveyFit plain, SurveyFit scaled, double unit) {
    assertThat(scaled.estimates()).hasSameSizeAs(plain.estimates());
    for (int i = 0; i < plain.estimates().size(); i++) {
      Estimate a = plain.estimates().get(i);
      Estimate b = scaled.estimates().get(i);
      boolean hasUnits =
          a.response().equals("y") && a.statistic().matches("(mean|total|quantile).*");
      double factor = hasUnits ? unit : 1;
      assertThat(new double[] {b.estimate() / factor, b.sd() / factor})
          .as("%s in units of %s", a.name(), unit)
          .containsExactly(
              new double[] {a.estimate(), a.sd()},
              within(SHARE_OF_SD * a.sd() + 1e-12 * Math.abs(a.estimate())));
    }
    assertThat(scaled.warnings()).hasSameSizeAs(plain.warnings());
    assertThat(scaled.converged()).isEqualTo(plain.converged());
    assertThat(scaled.checks()).hasSameSizeAs(plain.checks());
    for (int i = 0; i < plain.checks().size(); i++) {
      ModelCheck a = plain.checks().get(i);
      ModelCheck b = scaled.checks().get(i);
      String name = "%s %s %s in units of %s".formatted(a.check(), a.statistic(), a.by(), unit);
      assertThat(b.passed()).as(name).isEqualTo(a.passed());
      assertThat(b.pValue()).as(name).isCloseTo(a.pValue(), within(0.01));
    }
  }
}
