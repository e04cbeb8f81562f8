package dev.canvass.population.census;

import dev.canvass.data.table.FileProfile;
import dev.canvass.data.table.Table;
import dev.canvass.population.frame.EveryOccasion;
import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/**
 * Makes a frame of any of a census's rows, with the groups and domains numbered as in the whole.
 *
 * @param classes the frame of the complete classes
 * @param repeats the frame's rows for each of the file's: its occasions if the file has none, else
 *     1
 */
record Slicer(FrameRules rules, FileProfile profile, SamplingFrame classes, int repeats) {
  static Slicer of(FrameRules rules, CensusFile.ClassCounts classes, Consumer<String> warnings) {
    SamplingFrame frame = rules.frame(like(classes.table(), rules, warnings), warnings);
    return new Slicer(rules, classes.profile(), frame, frame.table().rows() / classes.complete());
  }

  /** A slice's rows in the file's order, if it has any. Each part comes from one block. */
  static Optional<CountedRows> gather(Iterable<CountedRows> parts) {
    List<CountedRows> sorted =
        StreamSupport.stream(parts.spliterator(), false)
            .sorted(Comparator.comparingInt(part -> part.rows().rowNumber(0)))
            .toList();
    return sorted.isEmpty() ? Optional.empty() : Optional.of(CountedRows.join(sorted));
  }

  SamplingFrame frame(CountedRows rows, Consumer<String> warnings) {
    Table table =
        rows.counts().length == 0
            ? profile.slice(rows.rows())
            : profile.excerpt(rows.rows(), rows.counts());
    int[] like =
        IntStream.range(0, table.rows() * repeats)
            .map(row -> rows.classes()[row / repeats] * repeats + row % repeats)
            .toArray();
    return classes.over(
        EveryOccasion.repeated(like(table, rules, warnings), rules.sample()), like, rules);
  }

  private static Table like(Table table, FrameRules rules, Consumer<String> warnings) {
    return table.reportingTo(warnings).labelledLike(rules.sample().all().table());
  }
}
