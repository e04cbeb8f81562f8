package dev.canvass.population.frame;

import dev.canvass.data.table.Table;
import dev.canvass.model.sample.SampleTable;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The settings that turn a table into a {@link SamplingFrame}.
 *
 * @param by the columns of each breakdown
 * @param thresholds the columns of thresholds, and whether each must be positive
 */
public record FrameRules(
    SampleTable sample,
    FrameSettings settings,
    List<List<String>> by,
    Map<String, Boolean> thresholds) {
  /** The columns of domains and thresholds. */
  public static List<String> columns(List<List<String>> by, Map<String, Boolean> thresholds) {
    return Stream.concat(by.stream().flatMap(List::stream), thresholds.keySet().stream()).toList();
  }

  /** Checks the table against the sample. */
  public SamplingFrame frame(Table table, Consumer<String> warnings) {
    FrameRows rows = FrameRows.of(table, settings, sample, columns(by, thresholds), warnings);
    DroppedRows dropped = DroppedRows.of(rows.dropped(), sample, settings);
    return dropped.explaining(
        () -> SamplingFrame.of(rows.table(), dropped, settings, sample, by, thresholds, warnings));
  }
}
