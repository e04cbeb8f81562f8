package dev.canvass.population.frame;

import dev.canvass.formula.CompleteRows;
import dev.canvass.input.InputException;
import dev.canvass.sample.Roles;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of the population's file that the estimates are for.
 *
 * @param dropped the incomplete rows, which are left out on request
 */
public record FrameRows(Table table, Table dropped) {
  static FrameRows of(
      Table file,
      FrameSettings settings,
      SampleTable sample,
      List<String> by,
      Consumer<String> warnings) {
    Roles roles = sample.roles();
    List<String> needed = new ArrayList<>(roles.formula().groupingColumns());
    Stream.of(roles.formula().covariates().stream(), by.stream())
        .forEach(names -> names.forEach(needed::add));
    Stream.ofNullable(roles.occasion()).forEach(needed::add);
    Stream.ofNullable(settings.count() == null ? roles.unit() : settings.count())
        .filter(name -> settings.count() != null || file.find(name).isPresent())
        .forEach(needed::add);
    BitSet incomplete = CompleteRows.incomplete(file, needed);
    Table dropped = file.select(incomplete.stream().toArray());
    if (incomplete.isEmpty()) {
      return new FrameRows(file, dropped);
    }
    String gaps =
        "%d of the %d rows of %s lack a value: %s."
            .formatted(dropped.rows(), file.rows(), file.source(), CompleteRows.gaps(file, needed));
    if (!settings.dropsIncomplete() || dropped.rows() == file.rows()) {
      throw new InputException(
          gaps
              + " Fill the cells in (a label cannot be NA or a point), or do without the column."
              + (dropped.rows() == file.rows()
                  ? ""
                  : " Or set incomplete_rows = \"drop\" under [population], to estimate for the"
                      + " other rows alone."));
    }
    warnings.accept(
        gaps
            + " They are dropped%s, so all estimates but the direct ones are for the other rows alone."
                .formatted(unitsIn(dropped, settings)));
    return new FrameRows(
        file.select(IntStream.range(0, file.rows()).filter(row -> !incomplete.get(row)).toArray()),
        dropped);
  }

  /** The sample's rows with the id of a dropped row. Such a unit may be missing from the rest. */
  BitSet excused(SampleTable sample) {
    BitSet excused = new BitSet();
    String unit = sample.roles().unit();
    if (unit != null && dropped.rows() > 0 && dropped.find(unit).isPresent()) {
      Column ids = dropped.column(unit);
      int[] places =
          sample
              .table()
              .column(unit)
              .codesAmong(IntStream.range(0, ids.rows()).mapToObj(ids::text).toList());
      IntStream.range(0, places.length).filter(row -> places[row] >= 0).forEach(excused::set);
    }
    return excused;
  }

  private static String unitsIn(Table dropped, FrameSettings settings) {
    if (settings.count() == null) {
      return "";
    }
    double[] counts = dropped.column(settings.count()).numbers();
    return ", with %s%d units"
        .formatted(
            Arrays.stream(counts).anyMatch(Double::isNaN) ? "at least " : "",
            Math.round(Arrays.stream(counts).filter(Double::isFinite).sum()));
  }
}
