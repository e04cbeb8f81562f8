package dev.canvass.model.added;

import dev.canvass.data.table.Table;
import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The covariates that an adaptive fit derives from the written design. Those of the mean and of the
 * spread come in ridges, which shrink them to nothing where the data do not support them.
 *
 * @param areas the columns whose levels have the means, the slope and a spread of their own
 * @param continuations those of the written columns that do not go on as they are beyond the sample
 * @param predictor the fixed terms' standardised sum, which each area has a slope on
 * @param interactions the covariates whose products with that sum are added
 * @param spread the covariates of the log variance
 */
public record AddedColumns(
    List<String> areas,
    List<Continuation> continuations,
    AreaMeans means,
    List<CovariateCurve> curves,
    @Nullable Index predictor,
    List<Index> interactions,
    List<Index> spread) {
  public static final AddedColumns NONE =
      new AddedColumns(List.of(), List.of(), AreaMeans.NONE, List.of(), null, List.of(), List.of());

  /** The name of the column that the areas have a slope on. */
  public static final String PREDICTOR = "(Predictor)";

  private static final String INTERACTIONS = "interactions";

  /** The prior scale of a ridge's sd, as a share of the response's sd. */
  private static final double RIDGE_SCALE = 0.05;

  /** The same for the log variance. */
  private static final double SPREAD_SCALE = 0.2;

  /** The written fixed columns of a table, and after them the added ones. */
  public double[][] fixed(double[][] written, Table table) {
    return fixed(written, table, withMeans -> {});
  }

  /**
   * The same, where a caller may first set the means of unlisted areas, which follow the written
   * columns.
   */
  public double[][] fixed(double[][] written, Table table, Consumer<double[][]> meansSetter) {
    double[][] x = written.clone();
    continuations.forEach(each -> x[each.column()] = each.applyTo(written, value -> value));
    double[][] sum = slope(written);
    double[][] withMeans =
        Stream.concat(Arrays.stream(x), means.columns(areas, table)).toArray(double[][]::new);
    meansSetter.accept(withMeans);
    return Stream.of(
            Arrays.stream(withMeans),
            curves.stream()
                .flatMap(curve -> curve.bends().stream().map(bend -> curve.column(bend, written))),
            interactions.stream().map(index -> product(index.in(withMeans), sum[0])))
        .flatMap(columns -> columns)
        .toArray(double[][]::new);
  }

  public static double[] product(double[] first, double[] second) {
    double[] product = new double[first.length];
    Vectors.multiply(product, first, second, product.length);
    return product;
  }

  /** The column of the areas' slope, if there is one. */
  public double[][] slope(double[][] written) {
    return predictor == null ? new double[0][] : new double[][] {predictor.in(written)};
  }

  /** The added covariates of the spread, from all the {@link #fixed} columns. */
  public double[][] spread(double[][] fixed) {
    return spread.stream().map(index -> index.in(fixed)).toArray(double[][]::new);
  }

  /** The names of the added fixed columns, by the labels of their ridges. */
  private Map<String, List<String>> namesByRidge() {
    Map<String, List<String>> names = new LinkedHashMap<>();
    names.put("area means", means.indices().stream().map(Index::name).toList());
    for (CovariateCurve curve : curves) {
      String label = "curve(" + curve.name() + ")";
      names.put(
          label, IntStream.rangeClosed(1, curve.bends().size()).mapToObj(k -> label + k).toList());
    }
    names.put(
        INTERACTIONS, interactions.stream().map(each -> PREDICTOR + ":" + each.name()).toList());
    names.values().removeIf(List::isEmpty);
    return names;
  }

  public List<String> fixedNames() {
    return namesByRidge().values().stream().flatMap(List::stream).toList();
  }

  /** The ridges of the mean, after so many written columns. */
  public List<Layout.RidgeGroup> ridges(int written) {
    List<Layout.RidgeGroup> ridges = new ArrayList<>();
    int first = written;
    for (Map.Entry<String, List<String>> group : namesByRidge().entrySet()) {
      String label = group.getKey();
      ridges.add(
          ridge(first, group.getValue().size(), label, RIDGE_SCALE, label.equals(INTERACTIONS)));
      first += group.getValue().size();
    }
    return ridges;
  }

  /** The written spread's labels, or the added covariates' in place of none. */
  public Layout.SpreadLabels spreadLabels(Layout.SpreadLabels written) {
    return spread.isEmpty()
        ? written
        : new Layout.SpreadLabels(
            spread.stream().map(Index::name).toList(),
            List.of(ridge(0, spread.size(), "covariates", SPREAD_SCALE, true)),
            written.grouping());
  }

  /**
   * An {@link Index} that stops at some sds is taken as standardised. Dividing it by its own sd
   * would give a rare level's few units a prior that is wider by orders of magnitude.
   */
  private static Layout.RidgeGroup ridge(
      int first, int count, String label, double scale, boolean standardised) {
    return new Layout.RidgeGroup(
        IntStream.range(first, first + count).boxed().toList(), label, scale, standardised);
  }
}
