package dev.canvass.output.store;

import dev.canvass.data.table.Spelling;
import dev.canvass.fit.DirectJob;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.model.response.SamplingError;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.spec.CvLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code canvass direct} prints. Programs read the columns, so add only at the end. */
public final class DirectTables {
  private DirectTables() {}

  /** The columns of estimates.csv that apply. Its estimate and sd are the direct ones here. */
  public static OutputTable estimates(List<DirectJob.DirectRow> rows) {
    return new OutputTable(
        List.of(
            "response",
            "statistic",
            "by",
            "domain",
            "occasion",
            "baseline",
            "estimate",
            "sd",
            "cv",
            "threshold",
            "probability",
            "sample_size",
            "direct",
            "direct_se",
            "relative_to",
            "unreliable",
            "withheld"),
        () -> rows.stream().map(DirectTables::cells));
  }

  /**
   * An area-level sample: a row for each domain and occasion, and for each statistic a column and
   * its standard error's. An estimate that is withheld or has no positive one is left empty, with a
   * warning. One of 0 or 1 is kept, since leaving out the extreme shares would bias a model.
   *
   * @param occasion the name of its column, if there is one
   */
  public static OutputTable areas(
      List<DirectJob.DirectRow> all,
      List<String> by,
      @Nullable String occasion,
      Consumer<String> warnings) {
    List<DirectJob.DirectRow> rows =
        all.stream()
            .filter(
                row -> row.target().by().equals(String.join(":", by)) && !row.target().isChange())
            .toList();
    List<String> statistics = rows.stream().map(row -> columnOf(row.target())).distinct().toList();
    boolean dated = occasion != null && !by.contains(occasion);
    Map<List<String>, Object[]> areas = new LinkedHashMap<>();
    List<String> unusable = new ArrayList<>();
    for (DirectJob.DirectRow row : rows) {
      List<String> key =
          Stream.concat(
                  row.labels().stream(), Stream.of(row.target().occasion()).filter(label -> dated))
              .toList();
      Object[] numbers =
          areas.computeIfAbsent(
              key,
              labels -> Collections.<Object>nCopies(2 * statistics.size(), Double.NaN).toArray());
      if (row.direct().standardError() > 0
          || (row.direct().standardError() == 0
              && SamplingError.isZeroOrOne(row.direct().estimate()))) {
        int place = 2 * statistics.indexOf(columnOf(row.target()));
        numbers[place] = row.direct().estimate();
        numbers[place + 1] = row.direct().standardError();
      } else if (row.withheld() == Withheld.NOTHING) {
        unusable.add(row.target().name());
      }
    }
    if (!unusable.isEmpty()) {
      warnings.accept(
          "An estimate whose standard error is 0 or unknown is left empty. That holds for %d: %s. An area-level model predicts those areas as if they had no sample. If their units all answered alike, that biases it: fit the units instead."
              .formatted(unusable.size(), Spelling.list(unusable)));
    }
    return new OutputTable(
        Stream.of(
                by.stream(),
                Stream.ofNullable(occasion).filter(name -> dated),
                statistics.stream().flatMap(name -> Stream.of(name, name + "_se")))
            .flatMap(names -> names)
            .toList(),
        () ->
            areas.entrySet().stream()
                .map(
                    area ->
                        Stream.concat(area.getKey().stream(), Arrays.stream(area.getValue()))
                            .toList()));
  }

  /**
   * The response for its mean, and else such as income_share_below_600, which a formula can name.
   */
  private static String columnOf(Target target) {
    return target.indicator().equals(Indicator.Sum.MEAN)
        ? target.response()
        : target.response()
            + "_"
            + target.statistic().replace(" -", " minus ").replaceAll("[ *-]", "_");
  }

  private static List<Object> cells(DirectJob.DirectRow row) {
    Target target = row.target();
    double estimate = row.direct().estimate();
    double error = row.direct().standardError();
    return List.of(
        target.response(),
        target.indicator().name(),
        target.by(),
        target.domain(),
        target.occasion(),
        target.baseline(),
        estimate,
        error,
        CvLimit.coefficientOfVariation(estimate, error),
        target.threshold(),
        target.probability(),
        target.sampleSize(),
        estimate,
        error,
        target.indicator().relativeTo(),
        row.unreliable() ? "TRUE" : "FALSE",
        row.withheld().reason());
  }
}
