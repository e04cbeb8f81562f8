package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Table;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.Poststrata.Poststratum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A population of cells with counts: the sampled units are taken out of their cells, if it includes
 * them.
 */
public final class CellListing {
  private record Member(int group, int[] frameRows, int[] sampleRows, double count) {}

  private final SamplingFrame frame;
  private final SampleTable sample;
  private final boolean means;
  private final int waves;
  private final double[][] design;
  private final Poststrata strata;
  private final List<Member> members = new ArrayList<>();

  private CellListing(SamplingFrame frame, SampleTable sample, FrameSettings settings) {
    this.frame = frame;
    this.sample = sample;
    this.means = settings.means();
    this.waves = sample.roles().panel() ? frame.occasions() : 1;
    this.design = sample.design(frame.table());
    this.strata = Poststrata.of(frame, sample, settings);
    if (means) {
      strata.poolMeans(design);
    }
  }

  public static Listing list(
      SamplingFrame frame, SampleTable sample, FrameSettings settings, Consumer<String> warnings) {
    requireDistinct(frame, sample, settings);
    CellListing cells = new CellListing(frame, sample, settings);
    cells.warnOfTurnover(warnings);
    if (settings.includesSample()) {
      cells.addSampled();
    }
    return cells.withTheRest();
  }

  /** The cells as if none of their units had been sampled. */
  static Listing unsampled(SamplingFrame frame, SampleTable sample, FrameSettings settings) {
    return new CellListing(frame, sample, settings).withTheRest();
  }

  /**
   * Refuses a cell that is listed twice. Rows that differ in any column, even an unused one, are
   * different cells.
   */
  private static void requireDistinct(
      SamplingFrame frame, SampleTable sample, FrameSettings settings) {
    Table table = frame.table();
    List<Column> measures =
        new ArrayList<>(List.of(table.column(Objects.requireNonNull(settings.count()))));
    if (settings.means()) {
      sample.measurements().forEach(name -> measures.add(table.column(name)));
    }
    List<Column> columns =
        table.columns().stream()
            .filter(column -> !measures.contains(column) && !column.isRowNames())
            .toList();
    Map<List<String>, Integer> seen = new HashMap<>();
    int[] earliest = new int[table.rows()];
    for (int i = 0; i < table.rows(); i++) {
      int row = i;
      earliest[row] =
          seen.computeIfAbsent(
              columns.stream().map(column -> Labels.canonical(column.text(row))).toList(),
              cell -> row);
    }
    table.refuse(
        row -> earliest[row] != row,
        row ->
            "the cell of %s \"%s\" is a duplicate of row %d. Remove one, or merge them and add their counts."
                .formatted(
                    frame.groups().name(),
                    frame.groups().labels().get(frame.group()[row]),
                    table.rowNumber(earliest[row])));
  }

  private void warnOfTurnover(Consumer<String> warnings) {
    long uneven =
        strata.alikeToModel().stream()
            .filter(alike -> Arrays.stream(sizes(alike)).distinct().count() > 1)
            .count();
    if (waves > 1 && uneven > 0) {
      warnings.accept(
          "In %s, %d cells change size between occasions. As many units as possible are taken to stay in their cell, and the rest to join or leave the population. To follow each unit, list them one on a row."
              .formatted(frame.table().source(), uneven));
    }
  }

  /** The units that some poststrata have left on each occasion. */
  private double[] sizes(List<Poststratum> some) {
    double[] sizes = new double[frame.occasions()];
    some.forEach(stratum -> Vectors.addScaled(sizes, 1, stratum.count, sizes.length));
    return sizes;
  }

  private void addSampled() {
    Sample numbers = sample.sample();
    double[][] sampleDesign = sample.design(sample.table());
    Poststratum[] stratumOfRow = strata.match();
    BitSet surplus = new BitSet();
    for (int row = 0; row < numbers.rows(); row++) {
      surplus.set(row, !take(stratumOfRow[row], numbers.occasion()[row], sampleDesign, row));
    }
    sample
        .table()
        .refuse(surplus::get, row -> overfull(stratumOfRow[row].row[numbers.occasion()[row]]));
    // With means, the cell's row now describes the others, so a sampled unit has its own
    // covariates.
    for (int[] rows : numbers.units()) {
      int[] frameRows = none();
      int[] sampleRows = none();
      for (int row : rows) {
        int wave = waves == 1 ? 0 : numbers.occasion()[row];
        frameRows[wave] = stratumOfRow[row].row[numbers.occasion()[row]];
        sampleRows[wave] = row;
      }
      Poststratum stratum = stratumOfRow[rows[0]];
      for (int wave = 0; wave < waves; wave++) {
        stratum = sampleRows[wave] == Members.NONE ? stratum : stratumOfRow[sampleRows[wave]];
        if (frameRows[wave] == Members.NONE && stratum.count[wave] > 0) {
          stratum.count[wave]--;
          frameRows[wave] = stratum.row[wave];
        }
      }
      members.add(
          new Member(
              sample.groups().codes()[rows[0]], frameRows, sampleRows, numbers.unitsIn(rows[0])));
    }
  }

  /**
   * Removes a sampled unit from its cell and from the cell's means. Returns false if the cell had
   * no room for it.
   */
  private boolean take(Poststratum stratum, int occasion, double[][] sampleDesign, int row) {
    int cell = stratum.row[occasion];
    stratum.count[occasion] -= sample.sample().unitsIn(row);
    for (int c = 0; means && stratum.count[occasion] > 0 && c < design.length; c++) {
      design[c][cell] += (design[c][cell] - sampleDesign[c][row]) / stratum.count[occasion];
    }
    return stratum.count[occasion] >= 0;
  }

  private String overfull(int cell) {
    return "more units are sampled from this unit's cell than the %d that %s gives it in row %d. The population includes the sample: correct the count."
        .formatted((long) frame.count(cell), frame.table().source(), frame.table().rowNumber(cell));
  }

  private Listing withTheRest() {
    for (List<Poststratum> alike : strata.alikeToModel()) {
      for (int first = 0; first < frame.occasions(); first += waves) {
        addRest(alike, first);
      }
    }
    members.sort(Comparator.comparingInt(Member::group));
    return new Listing(
        new Members(
            waves,
            members.stream().flatMapToInt(member -> Arrays.stream(member.frameRows())).toArray(),
            members.stream().flatMapToInt(member -> Arrays.stream(member.sampleRows())).toArray(),
            members.stream().mapToDouble(Member::count).toArray()),
        rowsOf(design));
  }

  private static Function<int[], double[][]> rowsOf(double[][] design) {
    return rows -> Vectors.pick(design, rows);
  }

  /**
   * As many of a panel's units as possible stay in their poststratum. The others move between
   * poststrata that are alike to the model, and only the rest join or leave the population.
   */
  private void addRest(List<Poststratum> alike, int first) {
    double[] sizes = sizes(alike);
    for (Poststratum stratum : alike) {
      if (IntStream.range(first, first + waves)
          .allMatch(occasion -> stratum.count[occasion] > 0 || sizes[occasion] == 0)) {
        addMember(Collections.nCopies(waves, stratum), first);
      }
    }
    int[] next = new int[waves];
    while (true) {
      List<Poststratum> ofWave = new ArrayList<>();
      for (int wave = 0; wave < waves; wave++) {
        while (next[wave] < alike.size() - 1 && alike.get(next[wave]).count[first + wave] <= 0) {
          next[wave]++;
        }
        ofWave.add(alike.get(next[wave]));
      }
      if (!addMember(ofWave, first)) {
        return;
      }
    }
  }

  /**
   * Adds a member for the units that are present in the most waves, and takes them from each wave's
   * poststratum. Returns false if no unit is left.
   */
  private boolean addMember(List<Poststratum> ofWave, int first) {
    int[] present =
        IntStream.range(0, waves)
            .filter(wave -> ofWave.get(wave).count[first + wave] > 0)
            .toArray();
    if (present.length == 0) {
      return false;
    }
    double taken = Integer.MAX_VALUE;
    for (int wave : present) {
      taken = Math.min(taken, ofWave.get(wave).count[first + wave]);
    }
    int[] rows = none();
    for (int wave : present) {
      ofWave.get(wave).count[first + wave] -= taken;
      rows[wave] = ofWave.get(wave).row[first + wave];
    }
    members.add(new Member(frame.group()[rows[present[0]]], rows, none(), taken));
    return true;
  }

  private int[] none() {
    int[] rows = new int[waves];
    Arrays.fill(rows, Members.NONE);
    return rows;
  }
}
