package dev.canvass.population.frame;

import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of the population's file that the estimates are for. A file without occasions stands for
 * each of them.
 *
 * @param dropped the incomplete rows, which are left out on request
 */
public record FrameRows(Table table, Table dropped) {
  /**
   * Selects the rows of a file. {@code ofStatistics} names the columns of domains and thresholds.
   */
  public static FrameRows of(
      Table file,
      FrameSettings settings,
      SampleTable sample,
      List<String> ofStatistics,
      Consumer<String> warnings) {
    String occasion = sample.roles().occasion();
    List<String> needed = needed(file, settings, sample.roles(), ofStatistics);
    FrameRows complete =
        complete(file, required(file, settings, sample.roles(), ofStatistics), settings, warnings);
    return occasion != null && file.find(occasion).isEmpty()
        ? new FrameRows(
            EveryOccasion.of(complete.table, needed, sample, occasion, warnings), complete.dropped)
        : complete;
  }

  /**
   * The columns in which a complete row has a value. Only the model's columns decide which rows are
   * dropped, or asking for one estimate would change the population of all the others.
   */
  public static List<String> required(
      Table file, FrameSettings settings, Roles roles, List<String> ofStatistics) {
    return needed(file, settings, roles, settings.dropsIncomplete() ? List.of() : ofStatistics);
  }

  /** The columns that are read. */
  public static List<String> needed(
      Table file, FrameSettings settings, Roles roles, List<String> ofStatistics) {
    String occasion = roles.occasion();
    boolean timeless = occasion != null && file.find(occasion).isEmpty();
    boolean linked =
        settings.count() == null
            && (settings.includesSample() || roles.panel())
            && roles.unit() != null
            && file.find(roles.unit()).isPresent();
    return Stream.of(
            roles.groupingColumns().stream(),
            roles.covariates().stream(),
            ofStatistics.stream(),
            Stream.of(occasion, settings.count(), settings.members(), linked ? roles.unit() : null))
        .flatMap(names -> names)
        .filter(name -> name != null && !(timeless && name.equals(occasion)))
        .toList();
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
            .formatted(
                dropped.rowsInFile(),
                file.rowsInFile(),
                file.source(),
                CompleteRows.gaps(file, needed));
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
                      : " Or set incomplete_rows = \"drop\" under [population], to leave out the"
                          + " rows that lack a value of the model, and to show those without a"
                          + " domain as "
                          + Breakdown.MISSING
                          + "."));
    }
    warnings.accept(
        gaps
            + " They are dropped%s, so all estimates but the direct ones are for the other rows alone."
                .formatted(unitsIn(dropped, settings)));
    return new FrameRows(
        file.select(IntStream.range(0, file.rows()).filter(row -> !incomplete.get(row)).toArray()),
        dropped);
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
