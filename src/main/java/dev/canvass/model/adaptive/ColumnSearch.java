package dev.canvass.model.adaptive;

import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.AreaMeans;
import dev.canvass.model.added.Continuation;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.model.added.Index;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Derives the {@link AddedColumns} from the written ones. The responses decide only the fixed
 * terms' sum, the {@link FineCurve}, and which covariates are passed over where there are too many.
 */
public final class ColumnSearch {
  /** The most covariates that have area means, interactions or a part in the spread. */
  private static final int MOST = 12;

  /** In the spread and in interactions, a covariate counts up to so many sds from its mean. */
  private static final double REACH = 3;

  private static final int ROWS_FOR_SPREAD_COLUMN = 20;

  private final SampleTable table;
  private final Sample sample;
  private final List<ResponseScale> scales;
  private final double[][] x;
  private final ColumnBudget budget;

  /** The slopes of the fixed terms' sum, for one sd of each column. */
  private final double[] slopes;

  /** The columns that vary within an occasion, with the weightiest first. */
  private final int[] ranked;

  /** Those of them that get curves, in the same order. */
  private final int[] curved;

  /** That of the first of those. */
  private final Optional<FineCurve> fine;

  /** The written columns, and the areas' covariates that have been admitted. */
  private double[][] withMeans;

  /** The areas' covariates that may enter the interactions and the spread. */
  private final List<Index> modifiers = new ArrayList<>();

  /** The sample has its domains' columns, and the scales are those that will be fitted. */
  public ColumnSearch(SampleTable table, List<ResponseScale> scales) {
    this.table = table;
    this.sample = table.sample();
    this.scales = scales;
    this.x = sample.x();
    this.withMeans = x;
    this.budget = new ColumnBudget(sample, scales);
    this.slopes = pooledSlopes();
    this.ranked =
        IntStream.range(0, x.length)
            .filter(this::variesWithinOccasions)
            .boxed()
            .sorted(Comparator.comparingDouble(column -> -Math.abs(slopes[column])))
            .mapToInt(column -> column)
            .toArray();
    int[] candidates = Curves.candidates(table);
    this.curved =
        Arrays.stream(ranked)
            .filter(column -> Arrays.binarySearch(candidates, column) >= 0)
            .limit(Curves.MOST)
            .toArray();
    this.fine =
        curved.length == 0
            ? Optional.empty()
            : FineCurve.of(signalToNoise(curved[0]), sample.rows());
  }

  /**
   * The covariates of the areas: the columns' means and the log of the size. That log, and the mean
   * of the fixed terms' sum, may also enter the interactions and the spread.
   *
   * @param meanDesigns the mean of the written fixed columns in each area of the population, and
   *     then the log of its size
   * @param areaOfRow each fitted row's area
   */
  public AreaMeans means(Map<List<String>, double[]> meanDesigns, List<List<String>> areaOfRow) {
    List<double[]> sampled =
        areaOfRow.stream().distinct().map(meanDesigns::get).filter(Objects::nonNull).toList();
    if (sampled.size() < 2) {
      return AreaMeans.NONE;
    }
    double[][] ofAreas = Vectors.transpose(sampled.toArray(double[][]::new));
    List<Index> admitted = new ArrayList<>();
    // The weight of each admitted column in the areas' mean of the fixed terms' sum.
    Map<Integer, Double> inPredictor = new TreeMap<>();
    for (int column :
        IntStream.concat(Arrays.stream(weightiest(MOST)), IntStream.of(x.length)).toArray()) {
      boolean isSize = column == x.length;
      Index index =
          Index.ofColumn(
              isSize ? "log(area_size)" : "area_mean(" + name(column) + ")",
              column,
              ofAreas,
              Double.POSITIVE_INFINITY);
      Map<List<String>, double[]> values =
          new AreaMeans(List.of(index), Map.of()).including(meanDesigns).byArea();
      double[] ofRows =
          areaOfRow.stream()
              .mapToDouble(area -> values.getOrDefault(area, new double[1])[0])
              .toArray();
      if (index.varies() && budget.admit(ofRows)) {
        admitted.add(index);
        withMeans =
            Stream.concat(Arrays.stream(withMeans), Stream.of(ofRows)).toArray(double[][]::new);
        if (isSize) {
          modifiers.add(Index.ofColumn(index.name(), withMeans.length - 1, withMeans, REACH));
        } else {
          inPredictor.put(
              withMeans.length - 1, slopes[column] / Moments.sd(x[column]) / index.weights()[0]);
        }
      }
    }
    Optional.of(
            Index.of(
                "area_mean" + AddedColumns.PREDICTOR,
                inPredictor.keySet().stream().mapToInt(column -> column).toArray(),
                inPredictor.values().stream().mapToDouble(weight -> weight).toArray(),
                withMeans,
                REACH))
        .filter(Index::varies)
        .ifPresent(modifiers::add);

    return new AreaMeans(List.copyOf(admitted), Map.of()).including(meanDesigns);
  }

  public List<CovariateCurve> curves() {
    return Arrays.stream(curved)
        .sorted()
        .mapToObj(
            column ->
                Curves.of(name(column), continuation(column), knots(column), x, budget::admit))
        .filter(curve -> !curve.bends().isEmpty())
        .toList();
  }

  /** The fixed terms' sum. It is absent if no covariate varies within clusters. */
  public Optional<Index> predictor() {
    int[] columns =
        Arrays.stream(ranked).filter(column -> Math.abs(slopes[column]) > 1e-6).sorted().toArray();
    double[] weights =
        Arrays.stream(columns).mapToDouble(c -> slopes[c] / Moments.sd(x[c])).toArray();
    return columns.length == 0
        ? Optional.empty()
        : Optional.of(
            Index.of(AddedColumns.PREDICTOR, columns, weights, x, Double.POSITIVE_INFINITY));
  }

  /** With one covariate, the product would be another curve. */
  public List<Index> interactions(Index predictor) {
    double[] sum = predictor.in(x);
    return predictor.columns().length < 2
        ? List.of()
        : standardised(MOST)
            .filter(index -> budget.admit(AddedColumns.product(index.in(withMeans), sum)))
            .toList();
  }

  public List<Index> spread() {
    Orthogonaliser basis = Orthogonaliser.of(new double[][] {Vectors.ones(sample.rows())});
    return Stream.concat(
            standardised(Math.min(MOST, sample.rows() / ROWS_FOR_SPREAD_COLUMN)),
            fine.stream().flatMap(curve -> curve.pieces(name(curved[0]), curved[0], x, REACH)))
        .filter(index -> basis.add(index.in(withMeans)))
        .toList();
  }

  /** Those of the written columns that go on in logs. */
  public List<Continuation> continuations() {
    return Arrays.stream(ranked)
        .sorted()
        .mapToObj(this::continuation)
        .filter(each -> each.origin() != null)
        .toList();
  }

  /**
   * A column goes on in logs if it is linear in a measurement, and some response has been given a
   * log scale.
   */
  private Continuation continuation(int column) {
    boolean takesLog =
        IntStream.range(0, scales.size())
            .anyMatch(r -> isLog(scales.get(r)) && !isLog(sample.scales().get(r)));
    return Continuation.of(
        column,
        x[column],
        takesLog
            && !table.fixed().nonlinearNames().contains(name(column))
            && Arrays.stream(x[column]).distinct().limit(3).count() == 3);
  }

  private List<Double> knots(int column) {
    return fine.filter(curve -> column == curved[0]).map(FineCurve::knots).orElse(Curves.KNOTS);
  }

  private static boolean isLog(ResponseScale scale) {
    return scale.base().g() instanceof Transformation.Log;
  }

  private Stream<Index> standardised(int most) {
    return Stream.concat(
            Arrays.stream(weightiest(most)).mapToObj(c -> Index.ofColumn(name(c), c, x, REACH)),
            modifiers.stream())
        .limit(most + 2L * Math.min(most, 1));
  }

  /** In the order of the formula. */
  private int[] weightiest(int most) {
    return Arrays.stream(ranked).limit(most).sorted().toArray();
  }

  /** The responses' standardised slopes, each with the sign that agrees with those before it. */
  private double[] pooledSlopes() {
    double[] pooled = new double[x.length];
    for (int r = 0; r < scales.size(); r++) {
      WorkingFit fit = new WorkingFit(sample, r, x);
      double[] working = workingValues(r, fit);
      double[] own = fit.standardisedSlopes(working);
      double sign = Vectors.dot(pooled, own, own.length) < 0 ? -1 : 1;
      double sd = Moments.sd(working);
      Vectors.addScaled(pooled, sd > 0 ? sign / sd : 0, own, own.length);
    }
    return pooled;
  }

  /** The largest of the responses', where one column has its curve. */
  private double signalToNoise(int column) {
    double[][] columns =
        Stream.concat(Arrays.stream(x), Curves.columns(column, Curves.KNOTS, x).stream())
            .toArray(double[][]::new);
    double largest = 0;
    for (int response = 0; response < scales.size(); response++) {
      WorkingFit fit = new WorkingFit(sample, response, columns);
      largest = Math.max(largest, fit.signalToNoise(workingValues(response, fit)));
    }
    return largest;
  }

  private double[] workingValues(int response, WorkingFit fit) {
    return Arrays.stream(fit.rows)
        .mapToDouble(
            row ->
                scales
                        .get(response)
                        .workingValue(sample.y()[response][row], sample.trials(response, row))
                    - sample.offset(row))
        .toArray();
  }

  private boolean variesWithinOccasions(int column) {
    double[] first = new double[sample.layout().occasions().size()];
    IntStream.range(0, sample.rows())
        .forEach(row -> first[sample.occasion()[row]] = x[column][row]);
    return IntStream.range(0, sample.rows())
        .anyMatch(row -> x[column][row] != first[sample.occasion()[row]]);
  }

  private String name(int column) {
    return sample.layout().fixedColumns().get(column);
  }
}
