package dev.canvass.population.frame;

import dev.canvass.formula.CompleteRows;
import dev.canvass.input.InputException;
import dev.canvass.math.Ordering;
import dev.canvass.sample.Roles;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of the population's file that the estimates are for. A file without occasions stands for
 * each of them.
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
    String occasion = roles.occasion();
    boolean timeless = occasion != null && file.find(occasion).isEmpty();
    boolean linked =
        settings.count() == null && roles.unit() != null && file.find(roles.unit()).isPresent();
    List<String> needed =
        Stream.of(
                roles.formula().groupingColumns().stream(),
                roles.formula().covariates().stream(),
                by.stream(),
                Stream.of(occasion, settings.count(), linked ? roles.unit() : null))
            .flatMap(names -> names)
            .filter(name -> name != null && !(timeless && name.equals(occasion)))
            .toList();
    FrameRows complete = complete(file, needed, settings, warnings);
    return occasion != null && timeless
        ? new FrameRows(
            onEveryOccasion(complete.table, needed, sample, occasion, warnings), complete.dropped)
        : complete;
  }

  private static Table onEveryOccasion(
      Table table,
      List<String> needed,
      SampleTable sample,
      String occasion,
      Consumer<String> warnings) {
    List<String> occasions = sample.sample().layout().occasions();
    List<Column> used = needed.stream().map(table::column).toList();
    for (Column column : table.columns()) {
      if (occasions.size() > 1 && !used.contains(column) && holdsJust(occasions, column)) {
        throw new InputException(
            "%s has no column \"%s\", so each row would stand for every occasion. But its column \"%s\" has just the sample's occasions. Rename it if it holds them, and remove it if not."
                .formatted(table.source(), occasion, column.name()));
      }
    }
    warnings.accept(
        "%s has no column \"%s\", so it stands for each of the %d occasions: the same units, with the same covariates."
            .formatted(table.source(), occasion, occasions.size()));
    int[] firstRows =
        Arrays.stream(Ordering.groups(sample.sample().occasion(), occasions.size()))
            .flatMapToInt(rows -> Arrays.stream(rows).limit(1))
            .toArray();
    return table.crossedWith(sample.table().select(firstRows), occasion);
  }

  private static boolean holdsJust(List<String> labels, Column column) {
    return IntStream.range(0, column.rows())
        .mapToObj(column::text)
        .distinct()
        .limit(labels.size() + 1L)
        .collect(Collectors.toSet())
        .equals(Set.copyOf(labels));
  }

  private static FrameRows complete(
      Table file, List<String> needed, FrameSettings settings, Consumer<String> warnings) {
    BitSet incomplete = CompleteRows.incomplete(file, needed);
    Table dropped = file.select(incomplete.stream().toArray());
    if (incomplete.isEmpty()) {
      return new FrameRows(file, dropped);
    }
    String gaps =
        "%d of the %d rows of %s lack a value: %s."
            .formatted(dropped.rows(), file.rows(), file.source(), CompleteRows.gaps(file, needed));
    if (!settings.dropsIncomplete() || dropped.rows() == file.rows()) {
      throw needed.stream()
          .map(dropped::column)
          .filter(column -> column.isMissing(0))
          .findFirst()
          .orElseThrow()
          .problem(
              0,
              "is missing. "
                  + gaps
                  + " Fill the cells in (a label cannot be NA or a point), or do without the"
                  + " column."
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
