package dev.canvass.design;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.CountScale;
import dev.canvass.population.frame.FrameSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many members the population has, for the weights to be compared with. Rows that the fit drops
 * count too, since the direct estimates are for all.
 *
 * @param members on each occasion; NaN where the list does not tell
 * @param relativeError the sizes' coefficient of variation, which is 0 unless clusters are unlisted
 */
public record PopulationSize(double[] members, double relativeError) {
  /**
   * Reads the size from the population's file.
   *
   * @param occasion its column; a file without it stands for every occasion
   * @param clusters the columns that tell the clusters apart
   * @param terms the columns that each random term groups by
   */
  public static PopulationSize of(
      Table list,
      FrameSettings settings,
      @Nullable String occasion,
      List<String> occasions,
      List<String> clusters,
      List<List<String>> terms) {
    double[] counts =
        settings.count() == null
            ? IntStream.range(0, list.rows()).mapToDouble(list::standsFor).toArray()
            : numbers(list, settings.count());
    double[] members = counts.clone();
    if (settings.members() != null) {
      Vectors.multiply(members, members, numbers(list, settings.members()), members.length);
    }
    double relativeError =
        settings.clusters() == 0 ? 0 : addUnlisted(list, settings, clusters, counts, members);
    boolean dated = occasion != null && list.find(occasion).isPresent();
    int[] when =
        occasion != null && dated
            ? list.codes(occasion, AllRows.UNKNOWN, cells -> cells.occasionsAmong(occasions))
            : new int[list.rows()];
    double[] units = Vectors.sumByClass(counts, when, occasions.size());
    boolean mayBeShares = !settings.includesSample() && settings.count() != null;
    boolean areShares =
        mayBeShares
            && CountScale.addUpAsShares(
                counts,
                when,
                units.length,
                terms.stream().map(columns -> levels(list, columns)).toList());
    double[] sizes = Vectors.sumByClass(members, when, occasions.size());
    return new PopulationSize(
        IntStream.range(0, sizes.length)
            .map(j -> dated ? j : 0)
            .mapToDouble(j -> areShares || (mayBeShares && units[j] == 1) ? Double.NaN : sizes[j])
            .toArray(),
        relativeError);
  }

  /**
   * Multiplies each row's members by the clusters that its own stands for, and returns the relative
   * error of their sum.
   */
  private static double addUnlisted(
      Table list, FrameSettings settings, List<String> columns, double[] counts, double[] members) {
    int[] rows = labelledRows(list, columns);
    if (rows.length == 0) {
      Arrays.fill(members, Double.NaN);
      return 0;
    }
    Levels clusters = Levels.of(columns, list.select(rows));
    double[] standsFor =
        Vectors.sumByClass(Vectors.pick(counts, rows), clusters.codes(), clusters.count());
    double[] sizes = standsFor.clone();
    boolean allListed = settings.clusters() <= clusters.count();
    Arrays.setAll(
        standsFor,
        k -> allListed || !settings.proportional() ? 1 : sizes[k] > 0 ? 1 / sizes[k] : 0);
    double factor = settings.clusters() / Vectors.sum(standsFor, 0, standsFor.length);
    for (int i = 0; i < rows.length; i++) {
      members[rows[i]] *= factor * standsFor[clusters.codes()[i]];
    }
    double[] varying = settings.proportional() ? standsFor : sizes;
    return allListed || varying.length < 2
        ? 0
        : Moments.sd(varying) / Moments.mean(varying) / Math.sqrt(varying.length);
  }

  /** Each row's level, or -1 if it has none. */
  private static int[] levels(Table list, List<String> columns) {
    int[] levels = new int[list.rows()];
    Arrays.fill(levels, -1);
    int[] rows = labelledRows(list, columns);
    if (rows.length > 0) {
      int[] codes = Levels.of(columns, list.select(rows)).codes();
      IntStream.range(0, rows.length).forEach(i -> levels[rows[i]] = codes[i]);
    }
    return levels;
  }

  /** The rows with a label in each of some columns. There are none if the list lacks one. */
  private static int[] labelledRows(Table list, List<String> columns) {
    if (columns.isEmpty() || columns.stream().anyMatch(name -> list.find(name).isEmpty())) {
      return new int[0];
    }
    return IntStream.range(0, list.rows())
        .filter(row -> columns.stream().noneMatch(name -> list.column(name).isMissing(row)))
        .toArray();
  }

  /** An empty cell counts as 0. */
  private static double[] numbers(Table list, String column) {
    return Arrays.stream(list.column(column).numbers()).map(n -> Double.isNaN(n) ? 0 : n).toArray();
  }
}
