package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The population's incomplete rows, which are left out on request.
 *
 * @param ofSampleRow for each of {@link AllRows}, the dropped row that holds its unit, or {@link
 *     Members#NONE}
 */
public record DroppedRows(Table table, int[] ofSampleRow) {
  private static final int MISSING = -2;

  /** One column's codes in both files. A missing cell of a dropped row agrees with any. */
  private record KeyColumn(int[] sampled, int[] dropped) {
    boolean agree(int sampleRow, int droppedRow) {
      return dropped[droppedRow] == MISSING || dropped[droppedRow] == sampled[sampleRow];
    }
  }

  /**
   * Links the sample to the dropped rows by id, group and occasion. A list of cells has no such
   * links.
   */
  public static DroppedRows of(Table table, SampleTable sample, FrameSettings settings) {
    Roles roles = sample.roles();
    AllRows all = sample.all();
    int[] links = new int[all.table().rows()];
    Arrays.fill(links, Members.NONE);
    String unit = roles.unit();
    if (unit == null
        || settings.count() != null
        || !settings.includesSample()
        || table.rows() == 0
        || table.find(unit).isEmpty()) {
      return new DroppedRows(table, links);
    }
    List<KeyColumn> keys = new ArrayList<>();
    for (String name : roles.withoutOccasion(sample.groups().columns())) {
      List<String> labels = all.table().column(name).factor().levels();
      keys.add(
          new KeyColumn(
              all.table().column(name).factor().codesAmong(labels),
              table.codes(name, MISSING, cells -> cells.factor().codesAmong(labels))));
    }
    String occasion = roles.occasion();
    if (occasion != null && table.find(occasion).isPresent()) {
      keys.add(
          new KeyColumn(
              all.occasions(roles, sample.sample()),
              table.codes(
                  occasion,
                  MISSING,
                  cells -> cells.occasionsAmong(sample.sample().layout().occasions()))));
    }
    int[] named = all.having(List.of(unit));
    Column ids = all.table().select(named).column(unit);
    List<String> labels = ids.factor().levels();
    int[][] holders = Ordering.groups(ids.codesAmong(labels), labels.size());
    int[] id = table.codes(unit, MISSING, cells -> cells.codesAmong(labels));
    IntStream.range(0, id.length)
        .filter(row -> id[row] >= 0)
        .forEach(
            row ->
                Arrays.stream(holders[id[row]])
                    .map(place -> named[place])
                    .filter(sampled -> keys.stream().allMatch(key -> key.agree(sampled, row)))
                    .forEach(sampled -> links[sampled] = row));
    return new DroppedRows(table, links);
  }

  /**
   * The fitted rows whose units were dropped, and which the remaining population may therefore
   * lack.
   */
  BitSet excused(AllRows all) {
    BitSet excused = new BitSet();
    IntStream.range(0, all.fitted().length)
        .filter(row -> ofSampleRow[all.fitted()[row]] != Members.NONE)
        .forEach(excused::set);
    return excused;
  }

  /**
   * Returns each dropped row's domain, or a negative number if its label or the whole column is
   * missing.
   */
  int[] domains(Breakdown breakdown) {
    return table.find(breakdown.by()).isEmpty()
        ? IntStream.generate(() -> MISSING).limit(table.rows()).toArray()
        : table.codes(
            breakdown.by(), MISSING, cells -> cells.factor().codesAmong(breakdown.domains()));
  }

  /**
   * Runs a step that matches the two files. If it fails, the message adds that the dropped rows may
   * be the cause.
   */
  public <T> T explaining(Supplier<T> matching) {
    try {
      return matching.get();
    } catch (InputException mismatch) {
      throw table.rows() == 0
          ? mismatch
          : new InputException(
              "%s This is after %d incomplete rows were dropped. If they are the cause, fill them in, or do without the column."
                  .formatted(mismatch.getMessage(), table.rowsInFile()),
              mismatch);
    }
  }
}
