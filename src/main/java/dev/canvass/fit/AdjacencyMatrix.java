package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A square table with a row and a column for each area. Two areas are neighbours if a cell that
 * they share is positive.
 *
 * @param ids the ids of the rows' areas
 * @param pairs the neighbours, as pairs of places among the ids
 */
record AdjacencyMatrix(List<String> ids, List<int[]> pairs) {
  /** With fewer areas, a matrix has the shape of a table of pairs. */
  private static final int FEWEST_AREAS = 3;

  /** Weights that agree to this share were merely rounded. */
  private static final double ROUNDING = 0.01;

  /** The names that R, pandas and Stata give to columns that had none. */
  private static final Pattern MADE_UP = Pattern.compile("[VXvx]?\\d+");

  /** Whether a table is square, with or without a first column of names. */
  static boolean fits(Table table) {
    List<Column> columns = table.columns();
    int others = columns.size() - table.rows();
    return table.rows() >= FEWEST_AREAS
        && (others == 1 || (others == 0 && !columns.get(0).isRowNames()));
  }

  static AdjacencyMatrix of(Table table, Consumer<String> warnings) {
    int size = table.rows();
    List<Column> all = table.columns();
    List<Column> columns = all.subList(all.size() - size, all.size());
    List<String> headings = columns.stream().map(each -> Labels.canonical(each.name())).toList();
    List<String> ids = all.size() == size ? headings : ids(all.get(0), headings);
    int[] areaOfColumn = areasOfColumns(table, ids, headings);
    List<int[]> pairs = new ArrayList<>();
    double[] firstOfRow = new double[size];
    double[] firstOfColumn = new double[size];
    boolean rowsVary = false;
    boolean columnsVary = false;
    for (int c = 0; c < size; c++) {
      double[] weights = columns.get(c).numbers();
      columns
          .get(c)
          .refuse(
              row -> weights[row] < 0,
              row -> "is negative. A matrix of neighbours has 1 for a pair, and 0 elsewhere.");
      for (int row = 0; row < size; row++) {
        if (weights[row] > 0 && row != areaOfColumn[c]) {
          pairs.add(new int[] {row, areaOfColumn[c]});
          rowsVary |= differs(weights[row], firstOfRow, row);
          columnsVary |= differs(weights[row], firstOfColumn, c);
        }
      }
    }
    if (rowsVary && columnsVary) {
      if (distinct(pairs) == (long) size * (size - 1) / 2) {
        throw new InputException(
            "%s gives every two areas a number, as a matrix of distances does, so all would be neighbours. Write 1 for the pairs that are, and 0 for the others."
                .formatted(table.source()));
      }
      warnings.accept(
          "The weights in %s differ between an area's neighbours. Only whether a weight is positive counts, and all neighbours weigh alike."
              .formatted(table.source()));
    }
    return new AdjacencyMatrix(ids, pairs);
  }

  /** Whether a weight differs from the first of its row or column, which it records. */
  private static boolean differs(double weight, double[] first, int place) {
    if (first[place] == 0) {
      first[place] = weight;
    }
    return Math.abs(weight - first[place]) > ROUNDING * weight;
  }

  private static long distinct(List<int[]> pairs) {
    return pairs.stream()
        .mapToLong(pair -> ((long) Math.min(pair[0], pair[1]) << 32) + Math.max(pair[0], pair[1]))
        .distinct()
        .count();
  }

  /** The rows' names, unless they only count the rows and the headings say more. */
  private static List<String> ids(Column names, List<String> headings) {
    names.requireComplete();
    List<String> ofRows =
        IntStream.range(0, names.rows())
            .mapToObj(row -> Labels.canonical(names.text(row)))
            .toList();
    return countUp(ofRows) && !countUp(headings) && !sameAreas(ofRows, headings)
        ? headings
        : ofRows;
  }

  private static boolean countUp(List<String> names) {
    return IntStream.of(0, 1)
        .anyMatch(
            first ->
                IntStream.range(0, names.size())
                    .allMatch(
                        i ->
                            MADE_UP.matcher(names.get(i)).matches()
                                && names.get(i).replaceFirst("^\\D", "").equals("" + (first + i))));
  }

  private static boolean sameAreas(List<String> ids, List<String> headings) {
    return Set.copyOf(asRNames(ids)).equals(Set.copyOf(asRNames(headings)));
  }

  /** Columns are found by their headings, or by their places if the headings only count them. */
  private static int[] areasOfColumns(Table table, List<String> ids, List<String> headings) {
    Set<String> seen = new HashSet<>();
    for (String id : ids) {
      if (!seen.add(id)) {
        throw new InputException(
            "%s has the area \"%s\" twice. Give a matrix one row and one column for each area, with the areas' ids in its first line."
                .formatted(table.source(), id));
      }
    }
    boolean exact = seen.equals(Set.copyOf(headings));
    List<String> rows = exact ? ids : asRNames(ids);
    List<String> columns = exact ? headings : asRNames(headings);
    if (rows.equals(columns) || (countUp(headings) && !sameAreas(ids, headings))) {
      return IntStream.range(0, ids.size()).toArray();
    }
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, rows.size()).forEach(row -> places.put(rows.get(row), row));
    int[] areas = new int[ids.size()];
    for (int c = 0; c < areas.length; c++) {
      Integer area = places.remove(columns.get(c));
      if (area == null) {
        throw new InputException(
            "In the matrix %s, the column \"%s\" has no row of its own. Give the rows and the columns the same ids."
                .formatted(table.source(), headings.get(c)));
      }
      areas[c] = area;
    }
    return areas;
  }

  /**
   * The names without what R's read.csv changes in one of the two margins: it puts an X before a
   * heading's first digit and points for its signs, and drops the zeros that pad a row's number.
   */
  private static List<String> asRNames(List<String> names) {
    return names.stream()
        .map(name -> name.replaceFirst("^X?0*(?=\\d)", "").replaceAll("[^\\p{L}\\p{N}]", "."))
        .toList();
  }
}
