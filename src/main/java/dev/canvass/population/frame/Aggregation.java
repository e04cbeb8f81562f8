package dev.canvass.population.frame;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Trials;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that a unit is the same thing in the sample's rows and in the population's counts. */
final class Aggregation {
  private Aggregation() {}

  static void check(
      SamplingFrame frame, SampleTable table, @Nullable String count, Consumer<String> warnings) {
    Sample sample = table.sample();
    if (count != null
        && table.roles().formula().offset().columns().stream()
            .anyMatch(name -> frame.table().column(name).equals(frame.table().column(count)))) {
      throw new InputException(
          "\"%s\" is both the count of the population's rows and in the offset, so each row would be that many units with that exposure each. If a row has one count with that exposure, remove count, and ask for totals."
              .formatted(count));
    }
    List<Optional<Trials>> columns =
        sample.scales().stream().map(ResponseScale::trials).distinct().toList();
    for (Trials trials : columns.stream().flatMap(Optional::stream).toList()) {
      boolean listed = !trials.columns().isEmpty() && trials.areGivenBy(frame.table());
      if (frame.isCensus() && (listed || isLinked(frame, table))) {
        throw new InputException(
            "A row of the sample is \"%s\" units, but %s has no count, so each of its rows would be one. Under [population], set count to the column of each row's units."
                .formatted(trials.label(), frame.table().source()));
      }
      if (!frame.isCensus() && frame.includesSample() && columns.contains(Optional.empty())) {
        throw new InputException(
            "trials cannot be combined with a response that has none in a population that includes"
                + " the sample: a row would be several units to one and a single unit to the other."
                + " Fit them apart, or give the sample a row for each unit.");
      }
      if (!frame.isCensus()
          && frame.includesSample()
          && (columns.size() > 1 || sample.layout().panel())) {
        throw new InputException(
            "trials cannot be combined with %s in a population that includes the sample, since nothing tells which units a row takes out of it. Set includes_sample = false, or give the sample a row for each unit."
                .formatted(
                    columns.size() > 1 ? "a response that has other trials" : "panel = true"));
      }
    }
    if (!frame.isCensus() && sample.isAggregated() && columns.contains(Optional.empty())) {
      warnings.accept(
          "A sampled row is one unit to %s, and every unit that the population counts gets a value like a whole row's. If those values are a row's totals, the estimates are far too large: fit them apart."
              .formatted(
                  Spelling.list(
                      sample.scales().stream()
                          .filter(scale -> scale.trials().isEmpty())
                          .map(ResponseScale::name)
                          .toList())));
    }
  }

  private static boolean isLinked(SamplingFrame frame, SampleTable table) {
    String unit = table.roles().unit();
    return frame.includesSample() && unit != null && frame.table().find(unit).isPresent();
  }
}
