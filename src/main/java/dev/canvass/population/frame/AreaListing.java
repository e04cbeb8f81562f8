package dev.canvass.population.frame;

import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Levels;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.AreaRows;
import dev.canvass.model.sample.SampleTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches the population's rows with the direct estimates of an area-level sample. */
public final class AreaListing {

  private record AreaOnOccasion(int area, int occasion) {}

  private AreaListing() {}

  /**
   * Each frame row's place among {@link AllRows}, or {@link Members#NONE}. Refuses an area listed
   * twice.
   */
  public static int[] match(SamplingFrame frame, SampleTable sample, Consumer<String> warnings) {
    AreaRows.requireDistinct(
        sample,
        frame.table(),
        frame.occasion(),
        "An area-level model takes one row for each area and occasion. Remove one, or merge them"
            + " and add their counts.");
    List<String> columns = AreaRows.keyColumns(sample);
    Levels areas = Levels.of(columns, frame.table());
    AllRows all = sample.all();
    int[] rows =
        all.having(
            IntStream.concat(Arrays.stream(all.fitted()), Arrays.stream(all.incomplete()))
                .toArray(),
            columns);
    int[] area = areas.match(all.table().select(rows));
    int[] occasion = all.occasions(sample.roles(), sample.sample());
    Map<AreaOnOccasion, Integer> estimated = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      estimated.putIfAbsent(new AreaOnOccasion(area[i], occasion[rows[i]]), rows[i]);
    }
    int[] matches = new int[frame.table().rows()];
    Arrays.setAll(
        matches,
        row ->
            estimated.getOrDefault(
                new AreaOnOccasion(areas.codes()[row], frame.occasion()[row]), Members.NONE));
    warnOfDisagreement(frame, sample, matches, warnings);
    warnOfOtherFactors(frame, sample, matches, warnings);
    return matches;
  }

  /**
   * Warns if a direct estimate and a row of the population are both unmatched in one group, which
   * means that they differ in a factor.
   */
  private static void warnOfOtherFactors(
      SamplingFrame frame, SampleTable sample, int[] matches, Consumer<String> warnings) {
    BitSet matched = new BitSet();
    Arrays.stream(matches).filter(row -> row != Members.NONE).forEach(matched::set);
    int[] fitted = sample.all().fitted();
    Set<AreaOnOccasion> leftOver =
        IntStream.range(0, fitted.length)
            .filter(row -> !matched.get(fitted[row]))
            .mapToObj(
                row ->
                    new AreaOnOccasion(
                        sample.groups().codes()[row], sample.sample().occasion()[row]))
            .collect(Collectors.toSet());
    int[] differing =
        IntStream.range(0, matches.length)
            .filter(
                row ->
                    matches[row] == Members.NONE
                        && leftOver.contains(
                            new AreaOnOccasion(frame.group()[row], frame.occasion()[row])))
            .toArray();
    if (differing.length > 0) {
      warnings.accept(
          "A factor (%s) differs between %s and %s, which parts the estimates from the direct ones. %s Give both files the same values."
              .formatted(
                  Spelling.list(sample.factors()),
                  sample.table().source(),
                  frame.table().source(),
                  AreaRows.areas(frame.table(), sample.roles(), differing)));
    }
  }

  private static void warnOfDisagreement(
      SamplingFrame frame, SampleTable sample, int[] matches, Consumer<String> warnings) {
    double[][] listed = sample.design(frame.table());
    double[][] sampled = sample.sample().design();
    int[] fitted =
        Arrays.stream(matches)
            .map(row -> Arrays.binarySearch(sample.all().fitted(), row))
            .toArray();
    for (DifferingTerm term :
        DifferingTerm.find(sample.sample().layout(), listed, sampled, fitted)) {
      warnings.accept(
          "The term %s differs between %s and %s, which moves the estimates away from the direct ones. %s Give both files the same values."
              .formatted(
                  term.name(),
                  sample.table().source(),
                  frame.table().source(),
                  AreaRows.areas(frame.table(), sample.roles(), term.rows())));
    }
  }
}
