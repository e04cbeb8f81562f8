package dev.canvass.population;

import dev.canvass.population.CellKinds.Kind;
import dev.canvass.survey.Sample;
import dev.canvass.survey.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/** A population of cells with counts: the sampled units are taken out of their cells. */
final class Cells {
  private record Member(int cluster, int[] frameRows, int[] sampleRows, int count) {}

  private final Frame frame;
  private final SampleTable sample;
  private final boolean means;
  private final int visits;
  private final double[][] design;
  private final CellKinds kinds;
  private final List<Member> members = new ArrayList<>();

  private Cells(Frame frame, SampleTable sample, boolean means) {
    this.frame = frame;
    this.sample = sample;
    this.means = means;
    this.visits = sample.roles().panel() ? frame.occasions() : 1;
    this.design = sample.design(frame.table());
    this.kinds = new CellKinds(frame, sample, means, design);
  }

  static Listing list(
      Frame frame, SampleTable sample, FrameSettings settings, Consumer<String> warnings) {
    requireDistinct(frame, sample, settings);
    Cells cells = new Cells(frame, sample, settings.means());
    cells.warnOfTurnover(warnings);
    cells.addSampled();
    return cells.withTheRest();
  }

  /** The cells as if none of their units had been sampled. */
  static Listing unsampled(Frame frame, SampleTable sample, boolean means) {
    return new Cells(frame, sample, means).withTheRest();
  }

  /** Rows that differ in a column that the model does not use are different cells. */
  private static void requireDistinct(Frame frame, SampleTable sample, FrameSettings settings) {
    Table table = frame.table();
    List<Column> measures =
        new ArrayList<>(List.of(table.column(Objects.requireNonNull(settings.count()))));
    if (settings.means()) {
      sample.roles().covariates().stream()
          .filter(
              name ->
                  !sample.fixed().factorColumns().contains(name)
                      && !sample.random().factorColumns().contains(name))
          .forEach(name -> measures.add(table.column(name)));
    }
    List<Column> columns =
        table.columns().stream()
            .filter(column -> !measures.contains(column) && !column.isRowNames())
            .toList();
    Map<List<String>, Integer> seen = new HashMap<>();
    for (int i = 0; i < table.rows(); i++) {
      int row = i;
      Integer earlier =
          seen.putIfAbsent(
              columns.stream().map(column -> Labels.canonical(column.text(row))).toList(), row);
      if (earlier != null) {
        throw table.problem(
            row,
            "the cell of %s \"%s\" is a duplicate of row %d. Remove one, or merge them and add their counts."
                .formatted(
                    sample.roles().cluster(),
                    frame.clusters().get(frame.cluster()[row]),
                    table.rowNumber(earlier)));
      }
    }
  }

  private void warnOfTurnover(Consumer<String> warnings) {
    long uneven =
        kinds.all().stream()
            .filter(kind -> Arrays.stream(kind.count).distinct().count() > 1)
            .count();
    if (visits > 1 && uneven > 0) {
      warnings.accept(
          "In %s, %d cells change size between occasions. As many units as possible are taken to stay in their cell, and the rest to join or leave the population. To follow each unit, list them one on a row."
              .formatted(frame.table().source(), uneven));
    }
  }

  private void addSampled() {
    Sample numbers = sample.sample();
    double[][] sampleDesign = sample.design(sample.table());
    Kind[] kindOfRow = kinds.match(sampleDesign);
    for (int row = 0; row < numbers.rows(); row++) {
      take(kindOfRow[row], numbers.occasion()[row], sampleDesign, row);
    }
    // With means, the cell's row now describes the others, so a sampled unit has its own
    // covariates.
    for (int[] rows : numbers.units()) {
      int[] frameRows = none();
      int[] sampleRows = none();
      for (int row : rows) {
        int visit = visits == 1 ? 0 : numbers.occasion()[row];
        frameRows[visit] = kindOfRow[row].row[numbers.occasion()[row]];
        sampleRows[visit] = row;
      }
      Kind kind = kindOfRow[rows[0]];
      for (int visit = 0; visit < visits; visit++) {
        kind = sampleRows[visit] == Members.NONE ? kind : kindOfRow[sampleRows[visit]];
        if (frameRows[visit] == Members.NONE && kind.count[visit] > 0) {
          kind.count[visit]--;
          frameRows[visit] = kind.row[visit];
        }
      }
      members.add(new Member(numbers.cluster()[rows[0]], frameRows, sampleRows, 1));
    }
  }

  /** Removes a sampled unit from its cell, and from the cell's means. */
  private void take(Kind kind, int occasion, double[][] sampleDesign, int row) {
    int cell = kind.row[occasion];
    if (kind.count[occasion]-- == 0) {
      throw sample
          .table()
          .problem(
              row,
              "more units are sampled from this unit's cell than the %d that %s gives it in row %d. The population includes the sample: correct the count."
                  .formatted(
                      frame.count(cell), frame.table().source(), frame.table().rowNumber(cell)));
    }
    for (int c = 0; means && kind.count[occasion] > 0 && c < design.length; c++) {
      design[c][cell] += (design[c][cell] - sampleDesign[c][row]) / kind.count[occasion];
    }
  }

  private Listing withTheRest() {
    for (Kind kind : kinds.all()) {
      for (int first = 0; first < frame.occasions(); first += visits) {
        addRest(kind, first);
      }
    }
    members.sort(Comparator.comparingInt(Member::cluster));
    return new Listing(
        new Members(
            visits,
            members.stream().flatMapToInt(member -> Arrays.stream(member.frameRows())).toArray(),
            members.stream().flatMapToInt(member -> Arrays.stream(member.sampleRows())).toArray(),
            members.stream().mapToInt(Member::count).toArray()),
        rowsOf(design));
  }

  private static Function<int[], double[][]> rowsOf(double[][] design) {
    return rows ->
        Arrays.stream(design).map(column -> Sample.pick(column, rows)).toArray(double[][]::new);
  }

  /** Peels off the units that are there on the most occasions, until none is left. */
  private void addRest(Kind kind, int first) {
    while (true) {
      long count =
          Arrays.stream(kind.count, first, first + visits).filter(left -> left > 0).min().orElse(0);
      if (count == 0) {
        return;
      }
      int taken = (int) Math.min(count, Integer.MAX_VALUE);
      int[] rows = none();
      for (int visit = 0; visit < visits; visit++) {
        if (kind.count[first + visit] > 0) {
          kind.count[first + visit] -= taken;
          rows[visit] = kind.row[first + visit];
        }
      }
      members.add(
          new Member(
              frame.cluster()[Arrays.stream(rows).max().orElseThrow()], rows, none(), taken));
    }
  }

  private int[] none() {
    int[] rows = new int[visits];
    Arrays.fill(rows, Members.NONE);
    return rows;
  }
}
