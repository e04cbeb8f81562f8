package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.sample.UnitRows;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A population with one row for each unit and occasion, linked to the sample by the units' ids. */
public final class CensusListing {

  private final SamplingFrame frame;
  private final SampleTable sample;
  private final Consumer<String> warnings;

  /** Whether the frame is one slice of a census, which need not have every sampled unit. */
  private final boolean isSlice;

  private CensusListing(
      SamplingFrame frame, SampleTable sample, boolean isSlice, Consumer<String> warnings) {
    this.isSlice = isSlice;
    this.frame = frame;
    this.sample = sample;
    this.warnings = warnings;
  }

  public static Listing list(SamplingFrame frame, SampleTable sample, Consumer<String> warnings) {
    return new CensusListing(frame, sample, false, warnings).listing(0);
  }

  /** Lists one slice of a census. The slice must have all the rows of each of its units. */
  public static Listing ofSlice(SamplingFrame slice, SampleTable sample, long firstMember) {
    return new CensusListing(slice, sample, true, warning -> {}).listing(firstMember);
  }

  private Listing listing(long firstMember) {
    return new Listing(members(), rows -> sample.design(frame.table().select(rows)), firstMember);
  }

  private Members members() {
    String unit = sample.roles().unit();
    Table table = frame.table();
    if (!frame.includesSample()) {
      if (sample.roles().panel() && unit != null && table.find(unit).isEmpty()) {
        warnings.accept(
            "%s has no column \"%s\", so each row is a new unit on each occasion. Add it, to follow the panel's units."
                .formatted(table.source(), unit));
      }
      return unlinked();
    }
    if (unit == null || table.find(unit).isEmpty()) {
      warnings.accept(
          "%s is not linked to the sample, so every unit is predicted, the sampled ones too%s. To keep the observed values, %s."
              .formatted(
                  table.source(),
                  sample.roles().panel() ? ", and as a new unit on each occasion" : "",
                  sample.sample().isAggregated()
                      ? "list cells with their counts"
                      : unit == null
                          ? "set unit to a column of ids that both have"
                          : "give it the column \"%s\" (it has %s)"
                              .formatted(unit, Spelling.list(table.names()))));
      return unlinked();
    }
    Column ids = table.column(unit);
    int waves = sample.roles().panel() ? frame.occasions() : 1;
    int[] rows =
        waves > 1
            ? panelRows(ids)
            : UnitRows.order(table, ids, ids.distinctCodes(), frame.group(), frame.occasion());
    int[] sampleRowOf = link(ids, sample.table().column(unit));
    int[] sampleRows =
        Arrays.stream(rows).map(row -> row < 0 ? Members.NONE : sampleRowOf[row]).toArray();
    Members members = new Members(waves, rows, sampleRows, new double[0]);
    if (isSlice) {
      return members;
    }
    int[] frameRows = members.frameRowsOfSample(sample.sample().rows());
    int[] linked =
        IntStream.range(0, frameRows.length)
            .filter(row -> frameRows[row] != Members.NONE)
            .toArray();
    Table listed = table.select(Vectors.pick(frameRows, linked));
    warnOfDisagreement(linked, listed);
    frame
        .attributes()
        .columns()
        .distinct()
        .forEach(column -> warnOfOtherValues(column, linked, listed));
    return members;
  }

  /**
   * Lists the units without links to the sample. A panel's units keep their rows together if they
   * have ids.
   */
  private Members unlinked() {
    String unit = sample.roles().unit();
    return sample.roles().panel() && unit != null && frame.table().find(unit).isPresent()
        ? new Members(
            frame.occasions(), panelRows(frame.table().column(unit)), new int[0], new double[0])
        : new Members(1, Ordering.by(frame.group()), new int[0], new double[0]);
  }

  private int[] panelRows(Column ids) {
    int[][] units = UnitRows.group(frame.table(), ids, frame.group(), frame.occasion());
    if (frame.table().isWhole()) {
      UnitRows.warnOfMovers(frame.table(), ids, units, frame.occasion(), warnings);
    }
    int[] rows = new int[units.length * frame.occasions()];
    Arrays.fill(rows, Members.NONE);
    for (int unit = 0; unit < units.length; unit++) {
      for (int row : units[unit]) {
        rows[unit * frame.occasions() + frame.occasion()[row]] = row;
      }
    }
    return rows;
  }

  /** Each frame row's row in the sample. Refuses a sampled unit that the frame lacks. */
  private int[] link(Column frameIds, Column sampleIds) {
    Sample numbers = sample.sample();
    Factor sampled = sampleIds.factor();
    Map<UnitOnOccasion, Integer> unmatched = new HashMap<>();
    for (int row = 0; row < numbers.rows(); row++) {
      unmatched.put(
          new UnitOnOccasion(
              sampled.code(row), sample.groups().codes()[row], numbers.occasion()[row]),
          row);
    }
    int[] links = frameIds.codesAmong(sampled.levels());
    for (int row = 0; row < links.length; row++) {
      Integer match =
          links[row] < 0
              ? null
              : unmatched.remove(
                  new UnitOnOccasion(links[row], frame.group()[row], frame.occasion()[row]));
      links[row] = match == null ? Members.NONE : match;
    }
    if (isSlice) {
      return links;
    }
    BitSet lacking = new BitSet();
    unmatched.values().forEach(lacking::set);
    lacking.andNot(frame.dropped().excused(sample.all()));
    sampleIds.refuse(
        lacking::get,
        row ->
            "is not in cluster \"%s\"%s in %s. %s"
                .formatted(
                    sample.groups().label(sample.groups().codes()[row]),
                    numbers.layout().during(numbers.occasion()[row]),
                    frame.table().source(),
                    remedy(frameIds, sampled.label(row), numbers.occasion()[row])));
    if (!unmatched.isEmpty()) {
      warnings.accept(
          "%d sampled units are among the dropped rows of %s. They stay in the fit."
              .formatted(unmatched.size(), frame.table().source()));
    }
    return links;
  }

  private String remedy(Column frameIds, String id, int occasion) {
    String loose = Labels.loose(id);
    for (int row = 0; row < frameIds.rows(); row++) {
      if (frame.occasion()[row] == occasion && Labels.loose(frameIds.text(row)).equals(loose)) {
        return "Its row %d has \"%s\" in cluster \"%s\": write the id and the cluster the same way in both."
            .formatted(
                frame.table().rowNumber(row),
                frameIds.text(row),
                frame.groups().labels().get(frame.group()[row]));
      }
    }
    return "The population includes the sample: add the unit, correct its id, or remove the setting"
        + " unit to predict every unit.";
  }

  private void warnOfOtherValues(String column, int[] linked, Table inFrame) {
    if (sample.table().find(column).isEmpty()) {
      return;
    }
    double[] sampled = sample.constants().numbers(sample.table().column(column));
    double[] listed = sample.constants().numbers(inFrame.column(column));
    int[] differing =
        IntStream.range(0, linked.length)
            .filter(
                i ->
                    Math.abs(listed[i] - sampled[linked[i]])
                        > Poststrata.ROUNDING * Math.abs(listed[i]))
            .toArray();
    if (differing.length > 0) {
      warnings.accept(
          "%d sampled units have another \"%s\" in %s than in the sample, first at the sample's row %d. The model's estimates use the population's, and the direct ones the sample's."
              .formatted(
                  differing.length,
                  column,
                  frame.table().source(),
                  sample.table().rowNumber(linked[differing[0]])));
    }
  }

  private void warnOfDisagreement(int[] linked, Table inFrame) {
    double[][] listed = sample.design(inFrame);
    double[][] sampled = sample.design(sample.table().select(linked));

    int[] sameRow = IntStream.range(0, linked.length).toArray();
    for (DifferingTerm term :
        DifferingTerm.find(sample.sample().layout(), listed, sampled, sameRow)) {
      warnings.accept(
          "The term %s differs between %s and %s for %d sampled units, first at the sample's row %d. Estimates are biased unless both files measure it the same way."
              .formatted(
                  term.name(),
                  sample.table().source(),
                  frame.table().source(),
                  term.rows().length,
                  sample.table().rowNumber(linked[term.rows()[0]])));
    }
  }
}
