package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How far each normal outcome's respondents lie from all sampled units, as their other outcomes
 * show. A calibration to the respondents alone would undo what the model learns from those, under
 * missing items and in a rotating panel. With P the inverse of a unit's part of Sigma plus the
 * covariance of any {@link UnitEffects}, the mean residual of all units is
 *
 * <pre>m = (sum of a P)^-1 sum of a P e</pre>
 *
 * <p>and an outcome's <em>excess</em> is its respondents' weighted mean residual less its element
 * of m. A panel's unit has the weight a of its first occasion.
 */
final class Nonresponse {
  /**
   * The units that have the same outcomes.
   *
   * @param places {@code [item][unit]}: the place among the outcome's rows
   */
  private record Pattern(int[] outcomes, int[] firstRows, int[][] places) {
    boolean has(int outcome) {
      return Arrays.stream(outcomes).anyMatch(each -> each == outcome);
    }
  }

  private final Layout layout;

  /** The patterns of each Sigma on each set of occasions that has more than one. */
  private final List<List<Pattern>> blocks;

  Nonresponse(Sample sample, int[][] rowsOfOutcome) {
    this.layout = sample.layout();
    Map<List<Integer>, List<int[]>> units = new LinkedHashMap<>();
    for (int[] rows : sample.units()) {
      List<Integer> outcomes = new ArrayList<>();
      IntStream.Builder places = IntStream.builder().add(rows[0]);
      for (int row : rows) {
        for (int response = 0; response < sample.y().length; response++) {
          if (layout.hasResidual(response) && sample.isObserved(response, row)) {
            int outcome = layout.outcome(sample.occasion()[row], response);
            outcomes.add(outcome);
            places.add(Arrays.binarySearch(rowsOfOutcome[outcome], row));
          }
        }
      }
      if (!outcomes.isEmpty()) {
        units.computeIfAbsent(outcomes, key -> new ArrayList<>()).add(places.build().toArray());
      }
    }
    this.blocks =
        units.entrySet().stream()
            .map(each -> pattern(each.getKey(), each.getValue()))
            .collect(
                Collectors.groupingBy(
                    pattern -> layout.panel() ? 0 : layout.occasionOf(pattern.outcomes[0])))
            .values()
            .stream()
            .filter(patterns -> patterns.size() > 1)
            .toList();
  }

  /** Each outcome's respondents at one draw. */
  Respondents[] at(SampleAtDraw at) {
    Respondents[] respondents = new Respondents[layout.outcomes()];
    Arrays.fill(respondents, Respondents.ALL);
    for (List<Pattern> patterns : blocks) {
      Block block = new Block(at, patterns);
      double[] means = block.meanResiduals();
      for (int i = 0; i < means.length; i++) {
        int outcome = block.outcomes[i];
        if (!patterns.stream().allMatch(each -> each.has(outcome))) {
          respondents[outcome] =
              new Respondents(at.meanResidual(outcome) - means[i], block.otherAnswers(i));
        }
      }
    }
    return respondents;
  }

  /** The outcomes that one Sigma ties together, at one draw. */
  private final class Block {
    final int[] outcomes;
    private final List<Pattern> patterns;
    private final double[] weights;
    private final double[][] residuals;
    private final double[][] sds;
    private final double[] covariance;

    Block(SampleAtDraw at, List<Pattern> patterns) {
      this.patterns = patterns;
      this.weights = at.weights();
      this.outcomes =
          patterns.stream()
              .flatMapToInt(each -> Arrays.stream(each.outcomes))
              .distinct()
              .sorted()
              .toArray();
      this.residuals = Arrays.stream(outcomes).mapToObj(at::residuals).toArray(double[][]::new);
      this.sds = Arrays.stream(outcomes).mapToObj(at::sds).toArray(double[][]::new);
      int n = outcomes.length;
      this.covariance = new double[n * n];
      Dense.select(
          at.posterior().sigma(at.draw(), layout.blockOf(layout.occasionOf(outcomes[0]))),
          layout.blockSize(),
          Arrays.stream(outcomes).map(layout::componentOf).toArray(),
          covariance);
      for (int i = 0; i < covariance.length; i++) {
        covariance[i] += at.unitEffects().covariance(at, outcomes[i / n], outcomes[i % n]);
      }
    }

    /** m. */
    double[] meanResiduals() {
      int n = outcomes.length;
      double[] information = new double[n * n];
      double[] mean = new double[n];
      for (Pattern pattern : patterns) {
        int[] own = itemsOf(pattern);
        double[] precision = precision(own);
        double[] ofUnits = Vectors.pick(weights, pattern.firstRows);
        double total = Vectors.sum(ofUnits, 0, ofUnits.length);
        for (int b = 0; b < own.length; b++) {
          double sum =
              Vectors.dot(
                  ofUnits, Vectors.pick(residuals[own[b]], pattern.places[b]), ofUnits.length);
          for (int a = 0; a < own.length; a++) {
            information[own[a] * n + own[b]] += total * precision[a * own.length + b];
            mean[own[a]] += sum * precision[a * own.length + b];
          }
        }
      }
      Dense.cholesky(information, information, n);
      Dense.solveLower(information, mean, n);
      Dense.solveLowerTransposed(information, mean, n);
      return mean;
    }

    /** Regresses one of the outcomes on each unit's others. */
    OtherAnswers otherAnswers(int item) {
      int units = patterns.stream().mapToInt(each -> each.firstRows.length).sum();
      OtherAnswers answers =
          new OtherAnswers(new double[units], new double[units], new double[units]);
      int lacking = residuals[item].length;
      for (Pattern pattern : patterns) {
        int[] own = itemsOf(pattern);
        int[] others = IntStream.range(0, own.length).filter(k -> own[k] != item).toArray();
        int[] items =
            IntStream.concat(Arrays.stream(Vectors.pick(own, others)), IntStream.of(item))
                .toArray();
        double[] precision = precision(items);
        int last = others.length;
        double ofItem = precision[last * items.length + last];
        double[] means = new double[pattern.firstRows.length];
        for (int k = 0; k < last; k++) {
          double slope = -precision[last * items.length + k] / ofItem * sd(items[k]) / sd(item);
          int[] places = pattern.places[others[k]];
          for (int unit = 0; unit < means.length; unit++) {
            means[unit] += slope * residuals[items[k]][places[unit]] / sds[items[k]][places[unit]];
          }
        }
        int at =
            IntStream.range(0, own.length)
                .filter(k -> own[k] == item)
                .findFirst()
                .orElse(Layout.NONE);
        for (int unit = 0; unit < means.length; unit++) {
          int place = at == Layout.NONE ? lacking++ : pattern.places[at][unit];
          answers.weights()[place] = weights[pattern.firstRows[unit]];
          answers.means()[place] = means[unit];
          answers.sds()[place] = 1 / (Math.sqrt(ofItem) * sd(item));
        }
      }
      return answers;
    }

    private int[] itemsOf(Pattern pattern) {
      return Arrays.stream(pattern.outcomes)
          .map(each -> Arrays.binarySearch(outcomes, each))
          .toArray();
    }

    private double sd(int item) {
      return Math.sqrt(covariance[item * outcomes.length + item]);
    }

    private double[] precision(int[] items) {
      double[] root = new double[items.length * items.length];
      Dense.select(covariance, outcomes.length, items, root);
      Dense.cholesky(root, root, items.length);
      double[] precision = new double[root.length];
      Dense.inverseFromCholesky(root, precision, items.length);
      return precision;
    }
  }

  /** Each unit is its first row, and then its place in each outcome. */
  private static Pattern pattern(List<Integer> outcomes, List<int[]> units) {
    int[][] columns = new int[outcomes.size() + 1][];
    Arrays.setAll(columns, c -> units.stream().mapToInt(unit -> unit[c]).toArray());
    return new Pattern(
        outcomes.stream().mapToInt(outcome -> outcome).toArray(),
        columns[0],
        Arrays.copyOfRange(columns, 1, columns.length));
  }
}
