package dev.canvass.model.added;

import dev.canvass.data.table.Table;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Covariates that give each unit some means of its area's population. They are 0, which is the
 * sample's average, in an area that is not listed.
 *
 * @param indices what each covariate is, as a function of an area's mean design
 * @param byArea the covariates by the areas' labels
 */
public record AreaMeans(List<Index> indices, Map<List<String>, double[]> byArea) {
  public static final AreaMeans NONE = new AreaMeans(List.of(), Map.of());

  /** With the areas that it lacks among some, each of which is given by its mean design. */
  public AreaMeans including(Map<List<String>, double[]> meanDesigns) {
    Map<List<String>, double[]> all = new LinkedHashMap<>(byArea);
    meanDesigns.forEach(
        (area, design) -> {
          double[][] row = Vectors.transpose(new double[][] {design});
          all.putIfAbsent(
              area, indices.stream().mapToDouble(index -> index.continuedIn(row)[0]).toArray());
        });
    return indices.isEmpty() ? NONE : new AreaMeans(indices, all);
  }

  /** The covariates of a table's rows, whose areas are in some columns. */
  Stream<double[]> columns(List<String> areas, Table table) {
    double[][] columns = new double[indices.size()][table.rows()];
    if (columns.length > 0) {
      RowLabels.forEach(
          areas,
          table,
          (area, rows) -> {
            double[] own = byArea.get(area);
            for (int c = 0; own != null && c < own.length; c++) {
              for (int row : rows) {
                columns[c][row] = own[c];
              }
            }
          });
    }
    return Arrays.stream(columns);
  }
}
