package dev.canvass.fit.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.SurveyFit;
import dev.canvass.data.table.FileFormat;
import dev.canvass.design.DesignSettings;
import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.added.Additions;
import dev.canvass.model.added.Continuation;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Township;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an adaptive fit adds, and what it leaves alone. */
final class AdaptationTest {
  private static final String FORMULA = "y ~ x + (1 | area)";
  private static final Columns UNITS = Township.population(4000, 1);
  private static final Columns SCORES = Township.with(UNITS, score -> score);

  private static Specification specification(
      String formula, Columns sample, Columns population, String... by) {
    return Specification.of(Formula.parse(formula), new TableSource.InMemory(sample.table()))
        .with(DataFiles::population, new TableSource.InMemory(population.table()))
        .with(ModelSettings::unit, "id")
        .with(
            EstimateSettings::requests,
            List.of(new Request(Indicator.Sum.MEAN, List.of(by), null)));
  }

  private static SampleTable fitted(Specification specification) {
    return new Job(specification, warning -> {}).sample();
  }

  private static ResponseScale scale(String formula, DoubleUnaryOperator ofScore) {
    Columns population = Township.with(UNITS, ofScore);
    return fitted(specification(formula, Township.sample(population, 1000), population))
        .sample()
        .scales()
        .get(0);
  }

  @Test
  void aScaleThatFitsIsKept() {
    assertThat(scale(FORMULA, score -> 50 + 10 * score).describe()).isEqualTo("identity");
    assertThat(scale("log(y) ~ x + (1 | area)", Math::exp).describe()).isEqualTo("log");
  }

  @Test
  void theLogIsFoundAndAWrongOneIsUndone() {
    assertThat(scale(FORMULA, Math::exp).describe()).isEqualTo("log");
    assertThat(scale("log(y) ~ x + (1 | area)", score -> 4 + score).describe())
        .startsWith("identity");
  }

  /**
   * One sampled unit says nothing of its level's variance. The other units' variance does not
   * follow x, so that ridge's sd is small, and so is the prior sd of the level's coefficient.
   */
  @Test
  void aRareLevelHasAboutTheSpreadOfTheOthers() {
    Columns units = Township.with(UNITS, Math::exp);
    Columns population = units.with("kind", row -> row % 400 == 0 ? "rare" : "common");
    Columns sample =
        population
            .where(row -> row == 0 || (row % 7 < 2 && row % 400 > 0))
            .with("weight", row -> 3.5);
    SurveyFit fit = Township.survey("y ~ x + kind + (1 | area)", sample, population).fit();
    assertThat(Moments.sd(fit.draws("gamma[kindrare]")[0])).isLessThan(0.3);
    Estimate mean = fit.estimate("mean[y]");
    assertThat(mean.estimate())
        .isCloseTo(Moments.mean(Township.values(population, "y")), within(3 * mean.sd()));
    assertThat(mean.sd()).isLessThan(0.05 * mean.estimate());
  }

  @Test
  void aScaleThatNoPowerGivesIsLearnt() {
    DoubleUnaryOperator bend = score -> Math.sinh(2 * score);
    ResponseScale scale = scale(FORMULA, bend);
    double[] scores = Township.values(UNITS, "score");
    assertThat(Moments.correlation(scores, Arrays.stream(scores).map(bend).toArray()))
        .isLessThan(0.8);
    assertThat(
            Moments.correlation(
                scores, Arrays.stream(scores).map(bend).map(scale::toLatent).toArray()))
        .isGreaterThan(0.99);
  }

  @Test
  void zerosAreCensoredAndAWideHeapIsAnInterval() {
    ResponseScale scale =
        scale(FORMULA, score -> score < -0.5 ? 0 : Math.abs(score) < 0.2 ? 1 : Math.exp(score));
    assertThat(scale.censoring(0)).isEqualTo(-1);
    double sd = Moments.sd(Township.values(UNITS, "score"));
    assertThat(scale.latentTo(1) - scale.latentFrom(1)).isCloseTo(0.4 / sd, within(0.1));
  }

  /**
   * Were the zeros censored, nothing would hold the coefficient of the kind that has no other
   * value.
   */
  @Test
  void aHeapThatCannotBeCensoredIsAFiniteInterval() {
    Columns population =
        UNITS
            .with("kind", row -> row % 20 == 0 ? "none" : "some")
            .with("y", row -> row % 20 == 0 ? 0 : Math.max(0, UNITS.number("score", row)));
    ResponseScale scale =
        fitted(
                specification(
                    "y ~ x + kind + (1 | area)", Township.sample(population, 1000), population))
            .sample()
            .scales()
            .get(0);
    assertThat(scale.censoring(0)).isZero();
    assertThat(scale.latentTo(0) - scale.latentFrom(0)).isBetween(1.0, 4.0);
  }

  @Test
  void aResponseWithTwoValuesGetsTheirShares() {
    Columns population = Township.with(UNITS, score -> score > 0.8 ? 2 : 1);
    SurveyFit fit =
        Township.survey(FORMULA, Township.sample(population, 500), population)
            .estimate(Statistic.mean())
            .estimate(Statistic.shareBelow(2))
            .fit();
    Estimate mean = fit.estimates().get(0);
    assertThat(mean.estimate())
        .isCloseTo(Moments.mean(Township.values(population, "y")), within(3 * mean.sd()))
        .isCloseTo(2 - fit.estimates().get(1).estimate(), within(1e-9));
  }

  /** Half the units get a flat grant, and one in sixty a sum that is hundreds of times as large. */
  @Test
  void aFewHugeValuesDoNotMakeTheTailExplode() {
    Columns population =
        Township.with(UNITS, score -> score > 2 ? 1e4 * Math.exp(score) : score > 0 ? 500 : 0);
    Estimate mean =
        Township.survey(FORMULA, Township.sample(population, 500), population)
            .fit()
            .estimate("mean[y]");
    assertThat(Moments.mean(Township.values(population, "y")))
        .isBetween(mean.lower(), mean.upper());
    assertThat(mean.upper()).isLessThan(mean.direct() + 6 * mean.directStandardError());
  }

  /**
   * Two units lie just below the lowest knot, so the bend there is steep and rests on them alone.
   */
  @Test
  void aCurveGoesOnBelowTheSampleAlongItsChord() {
    double[][] sampled = {{0, 0.01, 1, 2, 3}};
    CovariateCurve curve =
        new CovariateCurve("x", Continuation.of(0, sampled[0], false), null, List.of());
    double[] column =
        curve.column(new CovariateCurve.Bend(0.02, 0, 1), new double[][] {{0, 1, -5}});
    assertThat(column[2]).isCloseTo(column[0] - 5 * (column[1] - column[0]), within(1e-12));
    assertThat(Math.abs(column[2])).isLessThan(1);
  }

  /**
   * The waves in x have a variance of 0.02, and the noise one of 0.01. An ordinary curve would
   * leave most of the waves in the residuals.
   */
  @Test
  void aCovariateThatLeavesLittleNoiseGetsAFineCurve() {
    Columns population =
        UNITS.with(
            "y",
            row ->
                UNITS.number("x", row)
                    + 0.2 * Math.sin(6 * Math.min(1.5, Math.max(-1.5, UNITS.number("x", row))))
                    + 0.1 * UNITS.number("noise", row));
    Columns sample = Township.sample(population, 1000);
    double[] variance = Township.survey(FORMULA, sample, population).fit().draws("Sigma[y,y]")[0];
    assertThat(Moments.mean(variance)).isCloseTo(0.01, within(4 * Moments.sd(variance)));
    assertThat(Moments.sd(variance)).isLessThan(0.002);
    assertThat(
            fitted(specification(FORMULA, Township.sample(SCORES, 1000), SCORES))
                .additions()
                .columns()
                .curves())
        .singleElement()
        .satisfies(curve -> assertThat(curve.bends()).hasSize(4));
  }

  @Test
  void theAreasAreNotSplitByAFinerTerm() {
    Columns population = SCORES.with("band", row -> SCORES.number("x", row) > 0 ? "high" : "low");
    Columns sample = Township.sample(population, 500);
    String formula = "y ~ x + (1 | area) + (1 | area:band)";
    assertThat(
            List.of(
                specification(formula, sample, population, "area"),
                specification(formula, sample, population)
                    .with(
                        EstimateSettings::design,
                        new DesignSettings(
                            List.of(), List.of(List.of("area")), List.of(), null, null, false)),
                specification(formula, sample, population, "area", "band")))
        .map(each -> fitted(each).additions().columns().areas())
        .containsExactly(List.of("area"), List.of("area"), List.of("area", "band"));
  }

  /** The villages are numbered from 0 in each region. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 1_000_000})
  void theSamplingUnitsGetATermIfTheCensusHasThem(int sliceRows, @TempDir Path folder) {
    Columns population = SCORES.with("village", row -> row % 3 + 3 * (row / Township.AREAS % 4));
    Specification clustered =
        specification(FORMULA, Township.sample(population, 500), population, "area")
            .with(
                DataFiles::population,
                new TableSource.OnDisk(
                    population.write(folder.resolve("census.csv")), FileFormat.DETECTED))
            .with(EstimateSettings::sliceRows, sliceRows)
            .with(
                EstimateSettings::design,
                new DesignSettings(
                    List.of("region"), List.of(List.of("village")), List.of(), null, null, false));
    assertThat(fitted(clustered).additions().groupings())
        .containsExactly(List.of("region", "village"));
    assertThat(
            fitted(clustered.with(DataFiles::population, new TableSource.InMemory(SCORES.table())))
                .additions()
                .groupings())
        .isEmpty();
  }

  /**
   * Each village has the units of one area, and those with an id of 2,000 or more are unsampled.
   */
  @Test
  void samplingUnitsThatCannotHaveATermAreNamed() {
    int villages = 4 * Township.AREAS;
    Columns population = SCORES.with("village", row -> row % villages);
    assertThat(
            inVillages(population.with("y", row -> SCORES.number("y", row % villages))).leftOut())
        .anyMatch(reason -> reason.contains("(1 | village)") && reason.contains("the same y"));
    assertThat(
            inVillages(population.with("village", row -> row < 2000 ? row % villages : -1))
                .leftOut())
        .anyMatch(reason -> reason.contains("(1 | village)") && reason.contains("span several"));
    assertThat(inVillages(population).groupings()).containsExactly(List.of("village"));
  }

  private static Additions inVillages(Columns population) {
    Columns sample = Township.sample(population.where(row -> row < 2000), 500);
    return fitted(
            specification(FORMULA, sample, population, "area")
                .with(
                    EstimateSettings::design,
                    new DesignSettings(
                        List.of(), List.of(List.of("village")), List.of(), null, null, false)))
        .additions();
  }

  /** One response is twice the other, within 1%, so their ratio is all but known in every area. */
  @Test
  void theAllowanceKeepsResponsesTiedTogether() {
    Columns incomes = Township.with(UNITS, Math::exp);
    Columns population =
        incomes.with("twice", row -> incomes.number("y", row) * (2 + 0.01 * Math.sin(row)));
    assertThat(
            Township.survey(
                    "cbind(log(y), log(twice)) ~ x + (1 | area)",
                    Township.sample(population, 500),
                    population)
                .estimate(Statistic.ratioTo("y").of("twice").by("area"))
                .fit()
                .estimates())
        .filteredOn(each -> each.statistic().startsWith("ratio"))
        .isNotEmpty()
        .allSatisfy(ratio -> assertThat(ratio.sd()).isLessThan(0.02));
  }

  @Test
  void aPublishedDomainGetsATermOnlyIfItLacksOne() {
    Columns sample = Township.sample(SCORES, 500);
    assertThat(fitted(specification(FORMULA, sample, SCORES, "region")).additions().groupings())
        .containsExactly(List.of("region"));
    assertThat(fitted(specification(FORMULA, sample, SCORES, "area")).additions().groupings())
        .isEmpty();
    assertThat(
            fitted(specification("y ~ x + region + (1 | area)", sample, SCORES, "region"))
                .additions()
                .groupings())
        .isEmpty();
    assertThat(
            fitted(specification("y ~ x + (1 | region/area)", sample, SCORES, "area"))
                .additions()
                .groupings())
        .isEmpty();
  }

  @Test
  void thePopulationTellsTheDomainsThatTheSampleLacks() {
    Columns population = SCORES.with("sex", row -> row % 7 < 3 ? "F" : "M");
    Columns sample = Township.sample(population, 500);
    SampleTable found =
        fitted(specification(FORMULA, sample.only("id", "area", "x", "y"), population, "sex"));
    SampleTable given = fitted(specification(FORMULA, sample, population, "sex"));
    assertThat(found.additions().groupings()).containsExactly(List.of("sex"));
    assertThat(found.sample().groupings()).isDeepEqualTo(given.sample().groupings());
  }

  @Test
  void aDomainOnWhichTheFilesDisagreeIsLeftOutAndNamed() {
    Columns sample = Township.sample(SCORES, 500).withCell("region", 0, "R9");
    Additions additions = fitted(specification(FORMULA, sample, SCORES, "region")).additions();
    assertThat(additions.groupings()).isEmpty();
    assertThat(additions.leftOut())
        .singleElement()
        .asString()
        .contains("(1 | region)", "a different region");
  }

  @Test
  void anAreasMeanIsThatOfItsPopulation() {
    Columns sample = Township.sample(SCORES, 500);
    SampleTable table = fitted(specification(FORMULA, sample, SCORES, "area"));
    double[] plain =
        IntStream.range(0, sample.rows())
            .mapToDouble(
                row ->
                    IntStream.iterate(
                            (int) sample.number("id", row) % Township.AREAS,
                            id -> id < SCORES.rows(),
                            id -> id + Township.AREAS)
                        .mapToDouble(id -> SCORES.number("x", id))
                        .average()
                        .orElseThrow())
            .toArray();
    double[] column =
        table.sample().x()[table.sample().layout().fixedColumns().indexOf("area_mean(x)")];
    assertThat(Moments.correlation(plain, column)).isCloseTo(1, within(1e-9));
  }

  @Test
  void withoutAPopulationOrAsWrittenNothingIsAdded() {
    Specification adaptive = specification(FORMULA, Township.sample(SCORES, 500), SCORES, "region");
    assertThat(fitted(adaptive).sample().layout().fixedColumns()).hasSizeGreaterThan(2);
    for (Specification plain :
        List.of(
            adaptive.with(ModelSettings::adaptive, false),
            adaptive
                .with(DataFiles::population, null)
                .with(EstimateSettings::requests, List.of()))) {
      assertThat(fitted(plain).sample().layout().designColumns())
          .containsExactly("(Intercept)", "x", "(Intercept)");
    }
  }

  /** The ten largest firms have up to thirty times the staff of any that is sampled. */
  @ParameterizedTest
  @ValueSource(strings = {"y ~ staff + (1 | area)", "log(y) ~ log(staff) + (1 | area)"})
  void firmsBeyondTheSampleGetValuesBeyondIt(String formula) {
    Columns sized =
        UNITS.with(
            "staff",
            row ->
                row < 10
                    ? 1000.0 * (row + 1)
                    : Math.min(333, Math.exp(2 + 1.3 * UNITS.number("x", row))));
    Columns firms =
        sized
            .with(
                "y",
                row -> 50 * sized.number("staff", row) * Math.exp(0.3 * sized.number("noise", row)))
            .with("class", row -> row < 10 ? "giant" : "other");
    Columns sample = Township.sample(firms.where(row -> row >= 10), 800);
    Estimate giants =
        Township.survey(formula, sample, firms)
            .estimate(Statistic.mean().by("class"))
            .fit()
            .estimate("mean[y,class=giant]");
    double truth = Moments.mean(Arrays.copyOf(Township.values(firms, "y"), 10));
    assertThat(giants.lower())
        .isGreaterThan(2 * Vectors.max(Township.values(sample, "y"), 0, sample.rows()));
    assertThat(truth).isBetween(giants.lower(), giants.upper());
    assertThat(giants.upper()).isLessThan(4 * truth);
  }
}
