package dev.canvass.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Frame;
import dev.canvass.ModelCheck;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Fault;
import dev.canvass.support.Follower;
import dev.canvass.support.Scenario;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The samples are three times those of the study of power, so that no fault is missed by chance.
 */
@Tag("thorough")
final class PlantedFaultsTest {
  private static final Consumer<Scenario> LARGE =
      s -> {
        s.areas = 130;
        s.regions = 26;
        s.sampledAreas = 110;
      };

  /**
   * An adaptive fit must fail these faults' own checks. Its intervals must hold under all others.
   */
  private static final Set<Fault> CAUGHT =
      EnumSet.of(
          Fault.NO_INTERCEPT,
          Fault.OUTLYING_LEVEL,
          Fault.MISTYPED_VALUE,
          Fault.SHAPE_BY_LEVEL,
          Fault.OTHER_UNITS,
          Fault.CODE_FOR_UNKNOWN,
          Fault.OTHER_CODING,
          Fault.WRONG_EXPOSURE);

  private static SurveyFit fit(Scenario scenario) {
    return scenario.survey().chains(1).warmup(100).draws(150).thin(1).fit();
  }

  private static List<ModelCheck> ofKind(String kind, SurveyFit fit) {
    return fit.checks().stream().filter(check -> check.check().equals(kind)).toList();
  }

  /** A false alarm comes first in a few fits of a hundred, so in two of three about once in 300. */
  @ParameterizedTest
  @EnumSource
  void isFoundAndItsRemedyComesFirst(Fault fault) {
    List<SurveyFit> fits =
        IntStream.rangeClosed(1, 3)
            .parallel()
            .mapToObj(seed -> fit(new Scenario(seed, LARGE.andThen(fault.plant))))
            .toList();
    assertThat(fits)
        .allSatisfy(fit -> assertThat(fault.isFoundBy(fit.checks())).as(fit.verdict()).isTrue());
    assertThat(fits)
        .map(fit -> fit.checks().get(0))
        .filteredOn(fault::isMendedBy)
        .hasSizeGreaterThan(1);
  }

  /**
   * A fit has 157 intervals or more, so their coverage has a standard error under 1.8 points, and
   * the limit lies four of those below 95%.
   */
  @ParameterizedTest
  @EnumSource
  void isMendedOrCaughtByAnAdaptiveFit(Fault fault) {
    Scenario scenario = new Scenario(1, LARGE.andThen(fault.plant).andThen(s -> s.adaptive = true));
    SurveyFit fit = fit(scenario);
    if (CAUGHT.contains(fault)) {
      assertThat(fault.isFoundBy(fit.checks())).as(fit.verdict()).isTrue();
    } else {
      assertThat(scenario.coverage(fit)).isGreaterThan(0.878);
    }
    assertThat(fit.checks())
        .extracting(ModelCheck::advice)
        .noneMatch(
            Pattern.compile(
                    "transform =|step =|bounds =|ns\\(|\\[spread]|1 \\| region|weighted_fit")
                .asPredicate());
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "SLOPE",
        "DOMAIN_EFFECT",
        "CURVE",
        "INTERACTION",
        "SPREAD_WITH_A_COVARIATE",
        "SPREAD_BY_LEVEL",
        "OUTLYING_LEVEL"
      })
  void theAdvisedModelPredictsBetterAndIsNotToldTheSameAgain(Fault fault) {
    Scenario scenario = new Scenario(1, LARGE.andThen(fault.plant));
    SurveyFit first = fit(scenario);
    follow(scenario, ofKind(fault.check, first));
    SurveyFit second = fit(scenario);
    assertThat(second.elpd()).isGreaterThan(first.elpd());
    assertThat(fault.isFoundBy(second.checks())).as(second.verdict()).isFalse();
  }

  @Test
  void anInteractionWithACurveIsAdvisedInAFormThatFits() {
    Scenario scenario = new Scenario(1, LARGE.andThen(Fault.INTERACTION.plant));
    scenario.formula = "y ~ ns(x, 3) + z + kind + (1 | area)";
    follow(scenario, ofKind("fixed-term", fit(scenario)));
    assertThat(Fault.INTERACTION.isFoundBy(fit(scenario).checks())).isFalse();
  }

  @Test
  void slopesThatVaryTogetherAreAdvisedTogether() {
    Scenario scenario =
        new Scenario(
            1,
            LARGE.andThen(
                s ->
                    s.y =
                        u ->
                            u.mean()
                                + 0.6 * u.normal("area", u.area) * (0.7 * u.x + 0.4 * u.z)
                                + u.error()));
    assertThat(ofKind("slope", fit(scenario)).get(0).advice())
        .containsPattern("\\(1 \\+ x \\+ z.*\\| area\\)");
  }

  /** At a rate of 5%, more than 9 of 40 has a probability of 2e-5. */
  @Test
  void trueModelsRarelyFail() {
    assertThat(
            IntStream.range(0, 40)
                .mapToObj(
                    seed ->
                        fit(
                            new Scenario(
                                seed,
                                s -> {
                                  s.areas = 24;
                                  s.sampledAreas = 20;
                                  s.perArea = 6;
                                })))
                .filter(fit -> !fit.passedChecks()))
        .hasSizeLessThan(10);
  }

  /** The curve has 0.3% of the variance, which 25,000 units show by 8 standard errors. */
  @Test
  void aTrivialDepartureInAHugeSampleIsANote() {
    Scenario scenario =
        new Scenario(
            1,
            s -> {
              s.areas = 25;
              s.sampledAreas = 25;
              s.perArea = 1000;
              s.y = u -> u.mean() + 0.035 * u.x * u.x + u.error();
            });
    List<ModelCheck> curves =
        Survey.of(scenario.formula, scenario.sample().data())
            .asWritten()
            .chains(1)
            .warmup(50)
            .draws(50)
            .thin(1)
            .fit()
            .checks()
            .stream()
            .filter(check -> check.check().equals("curve") && check.statistic().equals("x"))
            .toList();
    assertThat(curves)
        .singleElement()
        .satisfies(
            check -> {
              assertThat(check.pValue()).isLessThan(1e-4);
              assertThat(check.passed()).isTrue();
              assertThat(check.advice()).contains("curved").doesNotContain("formula");
            });
  }

  @Test
  void weightsExplainASampleThatFavoursSomeUnits() {
    Scenario scenario =
        new Scenario(
            1,
            LARGE.andThen(
                s -> {
                  s.linked = false;
                  s.selection = (u, y) -> u.kind == 2 ? 3 : 0.6;
                }));
    assertThat(Fault.OTHER_CODING.isFoundBy(fit(scenario).checks())).isFalse();
    scenario.settings = survey -> survey.weight(null);
    assertThat(fit(scenario).warnings().get(0)).contains("kind", "set weight");
  }

  @Test
  void aPopulationOfMeansInOtherUnitsIsFound() {
    Scenario scenario = new Scenario(1, s -> {});
    Columns cells = scenario.population().counted("area");
    for (double factor : new double[] {1, 3}) {
      Columns means =
          cells.with(
              "z",
              cell -> {
                Columns own =
                    scenario
                        .population()
                        .where(
                            row ->
                                scenario
                                    .population()
                                    .text("area", row)
                                    .equals(cells.text("area", cell)));
                return factor
                    * IntStream.range(0, own.rows())
                        .mapToDouble(row -> own.number("z", row))
                        .average()
                        .orElseThrow();
              });
      SurveyFit fit =
          Survey.of("y ~ z + (1 | area)", scenario.sample().data())
              .asWritten()
              .population(Frame.means(means.data(), "count"))
              .chains(1)
              .draws(100)
              .fit();
      assertThat(Fault.OTHER_UNITS.isFoundBy(fit.checks())).isEqualTo(factor > 1);
    }
  }

  @Test
  void adviceSaysWhatAPopulationOfMeansCannotTake() {
    Scenario scenario = new Scenario(1, LARGE.andThen(Fault.CURVE.plant));
    Survey survey =
        Survey.of("y ~ x + (1 | area)", scenario.sample().data()).asWritten().chains(1).draws(100);
    Columns means = scenario.population().counted("area").with("x", cell -> 0);
    assertThat(ofKind("curve", survey.fit()).get(0).advice())
        .contains("ns(x")
        .doesNotContain("means");
    assertThat(
            ofKind("curve", survey.population(Frame.means(means.data(), "count")).fit())
                .get(0)
                .advice())
        .contains("ns(x", "not of covariate means");
  }

  /** A level's variance is uncertain in a small sample, which gives its predictions long tails. */
  @Test
  void aTrueSpreadBySmallLevelsHasNoExcessOfOutliers() {
    Scenario scenario =
        new Scenario(
            1,
            s -> {
              s.areas = 600;
              s.sampledAreas = 600;
              s.perArea = 5;
              s.y = u -> u.mean() + u.error() / u.rootMeanSquare("v", 6);
            });
    SurveyFit fit =
        Survey.of(scenario.formula, scenario.sample().data())
            .asWritten()
            .spread("~ (1 | area)")
            .chains(1)
            .warmup(100)
            .draws(150)
            .thin(1)
            .fit();
    assertThat(ofKind("outliers", fit)).hasSize(2).allMatch(ModelCheck::passed);
  }

  @Test
  void responsesThatNeedDifferentSpreadsAreToldToPart() {
    Scenario scenario =
        new Scenario(
            1,
            LARGE.andThen(
                s -> {
                  s.formula = "cbind(y, w) ~ x + z + kind + (1 | area)";
                  s.y = u -> u.mean() + Math.exp(0.4 * u.x) * u.error();
                  s.w = (u, y) -> u.normal("w", u.area) + u.error();
                  s.settings = survey -> survey.spread("~ x");
                }));
    assertThat(fit(scenario).checks().get(0).advice()).contains("varies with x", "apart");
  }

  /** The whole sample's Gini coefficient is right, and the areas' are not. */
  @Test
  void aStatisticIsCheckedOverItsDomains() {
    Scenario scenario =
        new Scenario(
            1,
            LARGE
                .andThen(Fault.SPREAD_BY_LEVEL.plant)
                .andThen(s -> s.settings = survey -> survey.estimate(Statistic.gini().by("area"))));
    assertThat(fit(scenario).checks())
        .filteredOn(check -> check.statistic().equals("gini"))
        .extracting(check -> check.check() + " " + check.by() + " " + check.passed())
        .containsExactlyInAnyOrder(
            "agreement area false", "predictive area false", "predictive  true");
  }

  private static void follow(Scenario scenario, List<ModelCheck> checks) {
    Follower follower = Follower.NEW.after(checks).orElseThrow();
    UnaryOperator<Survey> written = scenario.settings;
    scenario.settings = survey -> follower.applyTo(written.apply(survey));
  }
}
