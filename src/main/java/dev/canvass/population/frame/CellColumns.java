package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.model.sample.SampleTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The columns whose labels can tell the cells of a frame apart. */
final class CellColumns {
  private final SamplingFrame frame;
  private final SampleTable sample;
  private final Map<String, Factor> inFrame = new HashMap<>();

  CellColumns(SamplingFrame frame, SampleTable sample) {
    this.frame = frame;
    this.sample = sample;
  }

  /** The model's factors, and the column of members. */
  List<String> ofModel() {
    return withoutOccasion(
        Stream.concat(
            Stream.ofNullable(frame.attributes().membersColumn()), sample.factors().stream()));
  }

  /** The columns of the domains and the thresholds. */
  List<String> ofStatistics() {
    return withoutOccasion(
        Stream.concat(
            frame.breakdowns().stream().flatMap(breakdown -> breakdown.columns().stream()),
            frame.attributes().thresholdColumns().stream()));
  }

  /**
   * Returns all the columns that could be asked for as domains. Those that the sample has too come
   * first, and then those with fewer labels.
   */
  List<String> possible(Column count) {
    List<String> names = frame.table().names();
    List<Column> measures =
        Stream.concat(Stream.of(count), sample.measurements().stream().map(frame.table()::column))
            .toList();
    return withoutOccasion(
            frame.table().columns().stream()
                .filter(column -> !column.isRowNames() && !measures.contains(column))
                .map(Column::name)
                .filter(name -> names.indexOf(name) == names.lastIndexOf(name)))
        .stream()
        .sorted(
            Comparator.comparing((String name) -> !isInSample(name))
                .thenComparing(name -> inFrame(name).levels().size()))
        .toList();
  }

  boolean isInSample(String name) {
    return sample.table().find(name).isPresent();
  }

  Factor inFrame(String name) {
    return inFrame.computeIfAbsent(name, key -> labels(frame.table().column(key)));
  }

  /** The sample's column, coded by the frame's labels however it spells them, or else by -1. */
  Factor inSample(String name) {
    List<String> levels = inFrame(name).levels();
    return Factor.coded(levels, labels(sample.table().column(name)).codesAmong(levels));
  }

  private List<String> withoutOccasion(Stream<String> names) {
    return names.filter(name -> !name.equals(sample.roles().occasion())).distinct().toList();
  }

  /**
   * Codes a column's cells as labels. Nothing may use the column, so no cell is refused, and an
   * empty cell is a label too.
   */
  private static Factor labels(Column column) {
    Map<String, Integer> places = new LinkedHashMap<>();
    int[] codes = new int[column.rows()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = places.computeIfAbsent(column.text(row), label -> places.size());
    }
    return Factor.coded(new ArrayList<>(places.keySet()), codes);
  }
}
