package dev.canvass.support;

import dev.canvass.model.term.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/**
 * A structure's covariance over its levels, with dense algebra and straight from its definition.
 */
public final class DenseStructure {
  private DenseStructure() {}

  /** The pseudo-inverse of the graph's Laplacian, scaled in each component, and 1 for an island. */
  public static SimpleMatrix intrinsic(int levels, int[] from, int[] to, int[] gap) {
    SimpleMatrix laplacian = new SimpleMatrix(levels, levels);
    int[] component = IntStream.range(0, levels).toArray();
    for (int link = 0; link < from.length; link++) {
      SimpleMatrix contrast = new SimpleMatrix(levels, 1);
      contrast.set(from[link], 1);
      contrast.set(to[link], -1);
      laplacian = laplacian.plus(1.0 / gap[link], contrast.mult(contrast.transpose()));
      int merged = component[from[link]];
      int kept = component[to[link]];
      Arrays.setAll(component, level -> component[level] == merged ? kept : component[level]);
    }
    SimpleMatrix centring =
        matrix(
            levels,
            (i, j) ->
                component[i] == component[j]
                    ? 1.0 / Arrays.stream(component).filter(c -> c == component[i]).count()
                    : 0);
    SimpleMatrix inverse = laplacian.plus(centring).invert().minus(centring);
    return matrix(
        levels,
        (i, j) -> {
          int[] members =
              IntStream.range(0, levels)
                  .filter(level -> component[level] == component[i])
                  .toArray();
          return members.length == 1
              ? (i.equals(j) ? 1 : 0)
              : inverse.get(i, j)
                  / Math.exp(
                      Arrays.stream(members)
                          .mapToDouble(level -> Math.log(inverse.get(level, level)))
                          .average()
                          .orElseThrow());
        });
  }

  /**
   * That of a term whose levels are labelled area, area:time or time. Neighbours are pairs of
   * areas.
   */
  public static SimpleMatrix of(
      Structure.Dependence kind, List<String> labels, List<List<String>> neighbours, double rho) {
    int n = labels.size();
    List<String> areas = labels.stream().map(label -> label.replaceAll(":?\\b\\d+$", "")).toList();
    int[] occasions =
        labels.stream()
            .mapToInt(
                label ->
                    label.matches("(.*:)?\\d+") ? Integer.parseInt(label.replaceAll(".*:", "")) : 0)
            .toArray();
    if (kind == Structure.Dependence.INDEPENDENT) {
      return SimpleMatrix.identity(n);
    }
    if (kind == Structure.Dependence.AR1) {
      return matrix(
          n,
          (i, j) ->
              areas.get(i).equals(areas.get(j))
                  ? Math.pow(rho, Math.abs(occasions[i] - occasions[j]))
                  : 0);
    }
    int[] times = Arrays.stream(occasions).distinct().sorted().toArray();
    int[] links =
        IntStream.range(0, n * n)
            .filter(
                pair -> {
                  int i = pair / n;
                  int j = pair % n;
                  int later =
                      Arrays.binarySearch(times, occasions[j])
                          - Arrays.binarySearch(times, occasions[i]);
                  return kind == Structure.Dependence.SPATIAL
                      ? later == 0 && neighbours.contains(List.of(areas.get(i), areas.get(j)))
                      : later == 1 && areas.get(i).equals(areas.get(j));
                })
            .toArray();
    return intrinsic(
        n,
        Arrays.stream(links).map(pair -> pair / n).toArray(),
        Arrays.stream(links).map(pair -> pair % n).toArray(),
        Arrays.stream(links)
            .map(pair -> Math.max(1, occasions[pair % n] - occasions[pair / n]))
            .toArray());
  }

  /** R with R R' = a covariance matrix, which may be singular. */
  public static SimpleMatrix root(SimpleMatrix covariance) {
    SimpleSVD<SimpleMatrix> svd = covariance.svd();
    return svd.getU()
        .mult(
            svd.getW()
                .elementOp(
                    (int row, int column, double value) -> value < 1e-12 ? 0 : Math.sqrt(value)));
  }

  public static SimpleMatrix matrix(int n, ToDoubleBiFunction<Integer, Integer> element) {
    return new SimpleMatrix(
        n,
        n,
        true,
        IntStream.range(0, n * n).mapToDouble(i -> element.applyAsDouble(i / n, i % n)).toArray());
  }
}
