package dev.canvass.population.frame;

import dev.canvass.input.InputException;
import dev.canvass.model.family.ResponseScale;
import dev.canvass.sample.Sample;
import dev.canvass.sample.SampleTable;
import java.util.List;
import java.util.Optional;

/** Refuses a population in which the sample's rows of several trials have no clear place. */
final class Aggregation {
  private Aggregation() {}

  static void check(SamplingFrame frame, SampleTable table) {
    Sample sample = table.sample();
    List<Optional<String>> columns =
        sample.scales().stream().map(ResponseScale::trialsColumn).distinct().toList();
    for (String trials : columns.stream().flatMap(Optional::stream).toList()) {
      if (frame.isCensus() && (frame.table().find(trials).isPresent() || isLinked(frame, table))) {
        throw new InputException(
            "A row of the sample is \"%s\" units, but %s has no count, so each of its rows would be one. Under [population], set count to the column of each row's units."
                .formatted(trials, frame.table().source()));
      }
      if (!frame.isCensus()
          && frame.includesSample()
          && (columns.size() > 1 || sample.layout().panel())) {
        throw new InputException(
            "trials cannot be combined with %s in a population that includes the sample, since nothing tells which units a row takes out of it. Set includes_sample = false, or give the sample a row for each unit."
                .formatted(
                    columns.size() > 1
                        ? "a response that has other trials or none"
                        : "panel = true"));
      }
    }
  }

  private static boolean isLinked(SamplingFrame frame, SampleTable table) {
    String unit = table.roles().unit();
    return frame.includesSample() && unit != null && frame.table().find(unit).isPresent();
  }
}
