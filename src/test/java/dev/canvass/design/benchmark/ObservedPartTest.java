package dev.canvass.design.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.MixedSurvey;
import dev.canvass.support.MixedSurvey.Listing;
import dev.canvass.support.MixedSurvey.Shape;
import dev.canvass.support.Needs;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every benchmarked draw meets its target, and is a population that holds the sample. */
final class ObservedPartTest {
  private static final List<List<String>> BREAKDOWNS =
      List.of(List.of("area"), List.of("region"), List.of("sex"), List.of("area", "band"));

  static IntStream seeds() {
    return IntStream.range(0, 56)
        .filter(
            seed -> Set.of(Listing.CENSUS, Listing.CELLS).contains(new MixedSurvey(seed).listing));
  }

  @Test
  void aNearlyEnumeratedAreaKeepsWhatItsFirmsReported() {
    SurveyFit fit =
        Survey.read(Needs.shared("faults/benchmark-below-observed/model.toml"))
            .asWritten()
            .draws(200)
            .fit();
    assertThat(Arrays.stream(fit.estimate("total[sales,area=A01]").draws()).min().orElseThrow())
        .isGreaterThan(2520);
    assertThat(fit.estimate("total[sales]").draws()).containsOnly(85500);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void onlyTheUnobservedPartMoves(int seed) {
    MixedSurvey mix = new MixedSurvey(seed);
    int kind = seed / 2 % 3;
    boolean atMedian = kind == 2 && mix.shape != Shape.BINOMIAL;
    Statistic statistic =
        (kind == 0
                ? Statistic.mean()
                : Statistic.shareBelow(
                    atMedian ? Threshold.ofMedian(0.9) : Threshold.column("line")))
            .of("y");
    Survey survey = mix.survey().estimate(Statistic.quantile(0.5).of("y"));
    BREAKDOWNS.forEach(by -> survey.estimate(statistic.by(by)));
    SurveyFit plain = survey.fit();
    String label = kind == 0 ? "mean" : "share-below";
    List<Estimate> wholes = levels(plain, label, "");
    double factor = seed % 8 < 4 ? 0.85 : 1.15;
    Columns targets =
        Columns.of(
            List.of("year", "target"),
            wholes.stream()
                .map(whole -> List.of(whole.occasion(), factor * whole.estimate()))
                .toList());
    SurveyFit fit =
        survey.benchmark(statistic.by("area"), BenchmarkTarget.of(targets.data())).fit();
    double most = kind > 0 || mix.shape == Shape.BINOMIAL ? 1 : Double.POSITIVE_INFINITY;
    for (List<String> by : BREAKDOWNS) {
      double[][] sums = new double[mix.years][20];
      for (Estimate domain : levels(fit, label, String.join(":", by))) {
        int year = mix.years == 1 ? 0 : Integer.parseInt(domain.occasion()) - 1;
        double[] medians = levels(plain, "quantile", "").get(year).draws();
        double[] draws = domain.draws();
        double size = domain.populationSize();
        Vectors.addScaled(sums[year], size, draws, draws.length);
        double rest = size - observed(mix, domain, by, row -> 1);
        for (int draw = 0; draw < draws.length; draw++) {
          double line = 0.9 * medians[draw];
          IntToDoubleFunction below =
              row -> mix.y(row) < (atMedian ? line - 1e-9 : mix.sample.number("line", row)) ? 1 : 0;
          double settled = observed(mix, domain, by, kind == 0 ? mix::y : below);
          double least = kind == 0 && rest > 0 && !hasLowerLimit(mix) ? -Double.MAX_VALUE : 0;
          assertThat(size * draws[draw] - settled)
              .as("%s: %s", mix, domain.name())
              .isBetween(least - 1e-9, (rest > 0 ? rest * most : 0) + 1e-9);
        }
      }
      for (int year = 0; year < mix.years; year++) {
        double target = targets.number("target", year) * wholes.get(year).populationSize();
        for (double sum : sums[year]) {
          assertThat(sum).as("%s by %s", mix, by).isCloseTo(target, within(1e-9 * target));
        }
      }
    }
  }

  private static boolean hasLowerLimit(MixedSurvey mix) {
    return mix.shape != Shape.NORMAL && mix.shape != Shape.ROUNDED;
  }

  private static List<Estimate> levels(SurveyFit fit, String statistic, String by) {
    List<Estimate> found =
        fit.estimates().stream()
            .filter(each -> each.response().equals("y") && each.statistic().startsWith(statistic))
            .filter(each -> each.by().equals(by) && each.baseline().isEmpty())
            .toList();
    assertThat(found).isNotEmpty();
    return found;
  }

  /** The sum of some value over a domain's observed members. */
  private static double observed(
      MixedSurvey mix, Estimate domain, List<String> by, IntToDoubleFunction value) {
    Columns sample = mix.sample;
    return IntStream.range(0, sample.rows())
        .filter(row -> mix.years == 1 || sample.text("year", row).equals(domain.occasion()))
        .filter(
            row ->
                String.join(":", by.stream().map(column -> sample.text(column, row)).toList())
                    .equals(domain.domain()))
        .filter(row -> !Double.isNaN(mix.y(row)))
        .mapToDouble(
            row -> value.applyAsDouble(row) * (mix.hasMembers ? sample.number("persons", row) : 1))
        .sum();
  }
}
