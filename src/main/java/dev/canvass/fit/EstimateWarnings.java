package dev.canvass.fit;

import dev.canvass.data.table.Spelling;
import dev.canvass.design.benchmark.Benchmarked;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Normal;
import dev.canvass.population.OutsideUnits;
import dev.canvass.population.statistic.Indicator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What a fit's finished estimates give cause to warn of. */
final class EstimateWarnings {
  /** The most that a right model is warned of for its distance from the direct estimates. */
  private static final double FALSE_ALARM = 0.05;

  private EstimateWarnings() {}

  /** Returns the findings that need no warning. */
  static List<String> review(
      Benchmarked draws,
      List<EstimateRow> rows,
      Posterior posterior,
      boolean weighted,
      Consumer<String> warnings) {
    draws.unadjusted().warnOfNegativeValues(warnings);
    ofDominatingDraws(rows, posterior.sample(), warnings);
    ofFullEnumeration(rows, warnings);
    if (weighted) {
      ofDistanceFromDirect(rows, warnings);
    }
    List<String> notes = new ArrayList<>(draws.notes());
    ofMedians(rows).ifPresent(notes::add);
    String noun = posterior.sample().layout().areaLevel() ? "area" : "unit";
    Optional<OutsideUnits> outside = OutsideUnits.of(draws.exact().population, posterior);
    outside
        .filter(OutsideUnits::isWorrying)
        .ifPresent(found -> warnings.accept(found.describe(noun)));
    outside
        .filter(found -> found.outside() > 0 && !found.isWorrying())
        .ifPresent(found -> notes.add(found.describe(noun)));
    return notes;
  }

  private static Optional<String> ofMedians(List<EstimateRow> rows) {
    List<String> names =
        rows.stream().filter(EstimateRow::isMedian).map(row -> row.target().name()).toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "A few draws would decide the posterior mean of %d of the %d estimates, so the median is given instead: %s."
                .formatted(names.size(), rows.size(), Spelling.list(names)));
  }

  private static void ofFullEnumeration(List<EstimateRow> rows, Consumer<String> warnings) {
    if (rows.stream()
        .allMatch(
            row ->
                (row.sd() == 0 || row.isWithheld())
                    && row.target().sampleSize() >= row.target().populationSize())) {
      warnings.accept(
          "The sample is the whole population, so the estimates are its observed figures, and the"
              + " model has no part in them. For the means or rates that underlie them, set"
              + " includes_sample = false, with a count that is 1000 times each row's units.");
    }
  }

  /**
   * A weighted fit matches the sample's means and variances on the model's scale. Its other
   * statistics rest on the model's shape, and no check of the unweighted sample sees the
   * population's.
   */
  private static void ofDistanceFromDirect(List<EstimateRow> rows, Consumer<String> warnings) {
    List<EstimateRow> whole =
        rows.stream()
            .filter(
                row ->
                    row.target().by().isEmpty() && !row.target().isChange() && !row.isBenchmarked())
            .filter(
                row ->
                    row.direct().standardError() > 0
                        && !row.target().indicator().equals(Indicator.Sum.TOTAL))
            .toList();
    double limit = Normal.quantile(1 - FALSE_ALARM / 2 / Math.max(1, whole.size()));
    List<String> far =
        whole.stream()
            .filter(
                row ->
                    Math.abs(row.estimate() - row.direct().estimate())
                        > limit * Math.max(row.sd(), row.direct().standardError()))
            .map(row -> row.target().name())
            .toList();
    if (!far.isEmpty()) {
      warnings.accept(
          "The weighted fit disagrees with the direct estimate of %s, so the model's shape does not suit the population. Publish the direct estimate for the whole population. For the domains, mend the model as the checks advise, or add a [[benchmark]] of that statistic with target = \"direct\"."
              .formatted(Spelling.list(far)));
    }
  }

  /** Under a log or a small power, a population mean's posterior may have no variance at all. */
  private static void ofDominatingDraws(
      List<EstimateRow> rows, Sample sample, Consumer<String> warnings) {
    ofDominatingDraws(
        rows,
        sample,
        scale -> !(scale.transformation() instanceof Transformation.Identity),
        "A few extreme draws dominate these back-transformed estimates, so their means and sds are"
            + " unstable: %s. Publish the median and the interval, set an upper bound, or use a"
            + " milder transformation.",
        warnings);
    ofDominatingDraws(
        rows,
        sample,
        scale -> scale.hasLogLink(),
        "A few extreme draws dominate these estimates of counts, so their means and sds are"
            + " unstable: %s. Publish the median and the interval, or give the effects' variances a"
            + " prior with a shorter tail.",
        warnings);
  }

  private static void ofDominatingDraws(
      List<EstimateRow> rows,
      Sample sample,
      Predicate<ResponseScale> unbounded,
      String text,
      Consumer<String> warnings) {
    List<String> transformed =
        sample.scales().stream().filter(unbounded).map(ResponseScale::name).toList();
    List<String> names =
        rows.stream()
            .filter(
                row ->
                    row.dominated()
                        && (row.target().indicator() instanceof Indicator.Sum
                            || row.target().indicator() instanceof Indicator.Quantile)
                        && transformed.contains(row.target().response()))
            .map(row -> row.target().name())
            .toList();
    if (!names.isEmpty()) {
      warnings.accept(text.formatted(Spelling.list(names)));
    }
  }
}
