package dev.canvass.design.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Data;
import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Households;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class BenchmarkTest {
  private static final Households HOUSEHOLDS = new Households();
  private static final Statistic AREA_MEANS = Statistic.mean().of("income").by("area");

  @TempDir private Path folder;

  private static Data targets(String key, List<String> labels, double first, double step) {
    List<List<Object>> rows = new ArrayList<>();
    labels.forEach(
        label ->
            List.of(1, 2)
                .forEach(year -> rows.add(List.of(label, year, first + step * rows.size()))));
    return Columns.of(List.of(key, "year", "target"), rows).data();
  }

  /** Each draw of the mean over some domains of a statistic, by their sizes. */
  private static double[] combined(
      SurveyFit fit, String statistic, String by, String year, Predicate<String> domains) {
    List<Estimate> parts =
        fit.estimates().stream()
            .filter(
                each ->
                    each.name().startsWith(statistic)
                        && each.by().equals(by)
                        && each.occasion().equals(year)
                        && each.baseline().isEmpty()
                        && domains.test(each.domain()))
            .toList();
    double size = parts.stream().mapToDouble(Estimate::populationSize).sum();
    double[] sum = new double[parts.get(0).draws().length];
    parts.forEach(
        part -> Vectors.addScaled(sum, part.populationSize() / size, part.draws(), sum.length));
    return sum;
  }

  private static double observedIncome(String area) {
    Columns sample = HOUSEHOLDS.sample;
    return IntStream.range(0, sample.rows())
        .filter(row -> sample.text("area", row).equals(area) && sample.number("year", row) == 1)
        .mapToDouble(row -> sample.number("size", row) * sample.number("income", row))
        .sum();
  }

  private static void assertAll(double[] draws, double value) {
    assertThat(DoubleStream.of(draws))
        .isNotEmpty()
        .allSatisfy(draw -> assertThat(draw).isCloseTo(value, within(1e-12 * value)));
  }

  @Test
  void everyBreakdownOfEveryDrawAddsUp() {
    Supplier<Survey> survey =
        () ->
            HOUSEHOLDS
                .survey()
                .population(Frame.census(HOUSEHOLDS.population.data()).members("size"))
                .estimate(AREA_MEANS)
                .estimate(Statistic.total().by("area"))
                .estimate(Statistic.mean().by("sex"))
                .estimate(Statistic.mean().by(List.of("area", "sex")))
                .estimate(Statistic.ratioTo("food").by("area"))
                .estimate(Statistic.gini().by("state"));
    SurveyFit plain = survey.get().estimate(Statistic.mean().by("state")).fit();
    SurveyFit fit =
        survey
            .get()
            .benchmark(
                AREA_MEANS,
                BenchmarkTarget.of(targets("state", List.of("s0", "s1", "s2"), 45, 1), "state"))
            .fit();
    for (int state = 0; state < 3; state++) {
      int own = state;
      for (int year = 1; year <= 2; year++) {
        double target = 44 + 2 * state + year;
        assertAll(
            combined(
                fit,
                "mean[income",
                "area",
                "" + year,
                area -> Integer.parseInt(area.substring(1)) / 4 == own),
            target);
        assertAll(fit.estimate("mean[income,state=s%d,%d]".formatted(state, year)).draws(), target);
      }
    }
    Estimate whole = fit.estimate("mean[income,2]");
    assertThat(whole.sd()).isZero();
    for (String by : List.of("area", "state", "sex", "area:sex")) {
      assertAll(combined(fit, "mean[income", by, "2", domain -> true), whole.estimate());
    }
    assertAll(fit.estimate("total[income,2]").draws(), whole.estimate() * whole.populationSize());
    assertThat(combined(fit, "mean[income", "area:sex", "1", domain -> domain.startsWith("a5:")))
        .containsExactly(fit.estimate("mean[income,area=a5,1]").draws(), within(1e-10));

    ToDoubleFunction<String> factor =
        area -> {
          String name = "total[income,area=%s,1]".formatted(area);
          double observed = observedIncome(area);
          return (fit.estimate(name).draws()[7] - observed)
              / (plain.estimate(name).draws()[7] - observed);
        };
    assertThat(Stream.of("a2", "a3").mapToDouble(factor))
        .allSatisfy(
            each ->
                assertThat(each)
                    .isCloseTo(factor.applyAsDouble("a1"), within(1e-12))
                    .isNotEqualTo(1));
    assertThat(fit.estimate("ratio to food[income,area=a3,1]").draws()[7])
        .isEqualTo(
            fit.estimate("total[income,area=a3,1]").draws()[7]
                / fit.estimate("total[food,area=a3,1]").draws()[7]);
    for (String untouched :
        List.of("mean[income,area=a0,1]", "mean[food,sex=f,1]", "gini[income,state=s1,1]")) {
      assertThat(fit.estimate(untouched).draws())
          .containsExactly(plain.estimate(untouched).draws());
    }
    Estimate change = fit.estimate("mean[income,area=a5,1 to 2]");
    assertThat(change.unadjusted())
        .isCloseTo(plain.estimate(change.name()).estimate(), within(1e-10));
    assertThat(fit.estimate("gini[income,1]").unadjusted()).isNaN();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.18, 0.8})
  void sharesStayBetweenZeroAndOne(double target) {
    Data targets = targets("any", List.of(""), target, 0);
    Statistic below = Statistic.shareBelow(45).of("income").by("area");
    Map<String, SurveyFit> fits =
        Map.of(
            "share-below", HOUSEHOLDS.survey().benchmark(below, BenchmarkTarget.of(targets)).fit(),
            "mean",
                HOUSEHOLDS
                    .survey("poor ~ size + (1 | area)")
                    .response("poor", Response.binomial())
                    .benchmark(Statistic.mean().by("area"), BenchmarkTarget.of(targets))
                    .fit());
    fits.forEach(
        (statistic, fit) -> {
          assertAll(combined(fit, statistic, "area", "1", area -> true), target);
          assertThat(
                  fit.estimates().stream()
                      .filter(each -> each.by().equals("area") && each.baseline().isEmpty())
                      .flatMapToDouble(each -> Arrays.stream(each.draws())))
              .allMatch(share -> share >= 0 && share <= 1);
          assertThat(fit.warnings()).anyMatch(text -> text.contains("large adjustment"));
        });
  }

  @Test
  void aDirectTargetIsMetExactlyAndItsErrorWidensTheIntervals() {
    SurveyFit fit =
        HOUSEHOLDS.survey().draws(1000).benchmark(AREA_MEANS, BenchmarkTarget.direct()).fit();
    for (String name : List.of("mean[income,1]", "mean[income,1 to 2]")) {
      Estimate whole = fit.estimate(name);
      assertThat(whole.estimate()).isCloseTo(whole.direct(), within(1e-10));
      Stochastic.assertNear(
          name,
          whole.sd(),
          whole.directStandardError(),
          whole.directStandardError() / Math.sqrt(2 * 2000));
    }
    assertAll(
        combined(fit, "mean[income", "area", "1", area -> true),
        fit.estimate("mean[income,1]").direct());
    assertThat(fit.warnings()).noneMatch(text -> text.contains("large adjustment"));
  }

  @Test
  void aTargetThatAnEnumeratedDomainRulesOutIsRefused() {
    List<String> areas = IntStream.range(0, 12).mapToObj(area -> "a" + area).toList();
    Survey survey =
        HOUSEHOLDS
            .survey()
            .benchmark(
                Statistic.mean().of("income").by(List.of("area", "sex")),
                BenchmarkTarget.of(targets("area", areas, 50, 0), "area"));
    assertThatThrownBy(survey::fit)
        .hasMessageContainingAll("area a0", "every unit is observed and it is 61.7");
  }

  /** North has 60 successes in 90 of its 100 units, and the others 20 in 40 of their 10,000. */
  private static Survey nearlyEnumerated(double target) {
    Columns sample =
        Columns.of(
            List.of("area", "yes", "n"),
            List.of(List.of("north", 60, 90), List.of("east", 10, 20), List.of("west", 10, 20)));
    Columns cells = sample.only("area").with("units", row -> row == 0 ? 100 : 5000);
    return Survey.of("yes ~ 1 + (1 | area)", sample.data())
        .asWritten()
        .response("yes", Response.binomial().trials("n"))
        .population(Frame.cells(cells.data(), "units"))
        .draws(100)
        .benchmark(Statistic.total().by("area"), BenchmarkTarget.of(target));
  }

  @ParameterizedTest
  @ValueSource(doubles = {80, 2000, 8000, 10_050})
  void aDomainStaysWithinWhatItsSampleAllows(double target) {
    SurveyFit fit = nearlyEnumerated(target).fit();
    assertThat(DoubleStream.of(fit.estimate("total[yes,area=north]").draws()))
        .allMatch(total -> total >= 60 && total <= 70);
    assertAll(fit.estimate("total[yes]").draws(), target);
  }

  @ParameterizedTest
  @CsvSource({"79, at least 80", "10051, at most 10050"})
  void aTargetThatTheSampleRulesOutIsRefused(double target, String limit) {
    assertThatThrownBy(nearlyEnumerated(target)::fit).hasMessageContaining(limit);
  }

  @Test
  void aTargetAtTheMedianThatTheSampleRulesOutIsRefused() {
    Survey survey =
        HOUSEHOLDS
            .survey()
            .benchmark(
                Statistic.shareBelow(Threshold.ofMedian(0.9)).of("income").by("area"),
                BenchmarkTarget.of(targets("any", List.of(""), 0.01, 0)));
    assertThatThrownBy(survey::fit).hasMessageContaining("cannot reach its target");
  }

  /** Area 0 was taken whole, as one sampling unit whose weights are not 1. */
  @Test
  void aTakeAllDomainKeepsItsFigureUnderDirectTargets() {
    Columns sample =
        HOUSEHOLDS.sample.with("weight", row -> 2 + row % 3).with("psu", row -> row < 40 ? 0 : row);
    Columns census = HOUSEHOLDS.population.where(row -> row < 440);
    SurveyFit fit =
        Survey.of("log(income) ~ size + (1 | area)", sample.data())
            .asWritten()
            .occasion("year")
            .unit("id")
            .weight("weight")
            .design(Design.of("psu"))
            .population(Frame.census(census.data()).members("size"))
            .draws(50)
            .benchmark(Statistic.total().by(List.of("area", "sex")), BenchmarkTarget.direct("area"))
            .fit();
    assertAll(fit.estimate("total[income,area=a0,1]").draws(), observedIncome("a0"));
    Estimate other = fit.estimate("total[income,area=a1,1]");
    assertAll(other.draws(), other.direct());
  }

  @Test
  void aTargetInOtherUnitsIsRefused() {
    for (double target : new double[] {0.005, 5e5}) {
      List<String> areas = IntStream.range(0, 12).mapToObj(area -> "a" + area).toList();
      BenchmarkTarget far = BenchmarkTarget.of(targets("area", areas, target, 0), "area");
      Survey survey =
          HOUSEHOLDS
              .survey()
              .benchmark(Statistic.mean().of("income").by(List.of("area", "sex")), far);
      assertThatThrownBy(survey::fit).hasMessageContaining("Give the target in their units");
    }
  }

  @Test
  void aNumberIsOfTheStatisticThatWasAskedFor() throws IOException {
    String benchmark =
        "[[estimate]]\n"
            + "statistic = \"total\"\n"
            + "by = \"area\"\n"
            + "[[benchmark]]\n"
            + "by = \"area\"\n"
            + "target = 12000";
    Run run =
        Run.canvass("fit", HOUSEHOLDS.write(folder, benchmark), "--out", folder.resolve("out"))
            .succeeded();
    assertThat(run.out()).contains("the total of income by area adds up to 12000");
    List<Csv> areas =
        Csv.read(folder.resolve("out/estimates.csv")).stream()
            .filter(row -> row.text("by").equals("area"))
            .toList();
    assertThat(areas.stream().mapToDouble(row -> row.number("estimate")).sum())
        .isCloseTo(12000, within(1e-8));
    assertThat(areas)
        .allMatch(row -> row.number("unadjusted_lower") <= row.number("unadjusted") + 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          within = "state"; target = "t.csv" | state,target;s0,50;s2,50 | no target for "state s1"
          within = "state"; target = "t.csv" | state,target;s0,50;s1,50;s2,50;S3,50 | "S3" is not in the population
          within = "state"; target = "t.csv" | state,target;s0,50;s1,50;s2,50;s1,51 | second target for state s1
          within = "state"; target = "t.csv" | state,target;s0,50;s1,;s2,50 | is missing
          within = "state"; target = "t.csv" | state,a,b;s0,1,1;s1,1,1;s2,1,1 | figures "target"
          within = "state"; target = 50 | x | one number, and it needs 3
          within = "sex"; target = "direct" | x | do not each lie within
          within = "area"; target = "direct" | x | smaller than
          target = 35; statistic = "share-below"; threshold = 45 | x | not a percentage
          target = 0.3; statistic = "gini" | x | cannot be "gini"
          target = 50; [[estimate]]; statistic = ["mean", "total"]; by = "area" | x | mean or total
          target = 50; [[benchmark]]; by = "sex"; target = 51 | x | different targets
          target = 50; [[benchmark]]; by = "id"; within = "area"; target = "direct" | x | none with a standard error
          """)
  void badBenchmarksAreRefused(String keys, String targets, String message) throws IOException {
    Files.writeString(folder.resolve("t.csv"), targets.replace(';', '\n'));
    Path model =
        HOUSEHOLDS.write(folder, "[[benchmark]]\nby = \"area\"\n" + keys.replace("; ", "\n"));
    Run.canvass("fit", model, "--out", folder.resolve("out")).refused(message);
  }
}
