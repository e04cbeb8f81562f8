package dev.canvass.check.prediction;

import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The parameters that deleted predictions need, with the draws as the last index of each array. */
final class DrawArrays {
  private static final int PROBES = 24;

  final Posterior posterior;
  final Sample sample;
  final int draws;
  final ClusterPrior prior;

  /** A few evenly spaced draws, for computations that would cost too much at every draw. */
  final int[] probes;

  /** The terms whose effects, end to end, are a cluster's. With none, nothing is integrated out. */
  private final int[] clusterTerms;

  private final double[][] design;
  private final LinearPredictor predictor;
  private final LinearPredictor.UnknownDraws unknowns;

  private final ResponseScale[][] scales;

  /** The families' own parameters, as {@code [equation][draw][parameter]}. */
  private final double[][][] familyParameters;

  private final double[][] noFurtherPredictors;
  private final LinearPredictor logVariance;
  private final LinearPredictor.UnknownDraws logVarianceUnknowns;
  private final int[][] groupings;

  private final Map<List<Integer>, double[][][]> precisions = new ConcurrentHashMap<>();

  /** Integrates out as many of the candidate terms as the model allows. */
  DrawArrays(Posterior posterior, int[] candidates) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.draws = posterior.draws();
    this.probes =
        IntStream.range(0, PROBES)
            .map(i -> (int) ((i + 0.5) * posterior.draws() / PROBES))
            .toArray();
    Layout layout = sample.layout();
    this.prior =
        new ClusterPrior(
            posterior,
            layout.families().keySet().stream().allMatch(layout::isIntegrable)
                ? candidates
                : new int[0]);
    this.clusterTerms = prior.terms;
    design = sample.design();
    predictor = new LinearPredictor(layout);
    unknowns = posterior.unknowns();

    familyParameters = new double[layout.equations()][][];
    Arrays.setAll(
        familyParameters,
        equation -> layout.isGaussian() ? new double[0][] : posterior.familyParameters(equation));
    noFurtherPredictors = new double[draws][0];
    logVariance = LinearPredictor.ofLogVariance(layout);
    logVarianceUnknowns = posterior.logVarianceUnknowns();
    groupings = sample.groupings();
    scales = new ResponseScale[layout.responses().size()][draws];
    for (int r = 0; r < scales.length; r++) {
      int response = r;
      Arrays.setAll(scales[r], draw -> posterior.scale(draw, response));
    }
  }

  /** A unit's item gains z times one of its cluster's effects. */
  record Loading(int item, int effect, double z) {}

  List<Loading> loadings(ObservedUnit unit) {
    Layout layout = sample.layout();
    List<Loading> loadings = new ArrayList<>();
    for (int item = 0; item < unit.items(); item++) {
      int first = 0;
      for (int term : clusterTerms) {
        for (int column = 0; column < layout.width(term); column++) {
          int effect = layout.effect(term, layout.equationOf(unit.outcome()[item]), column);
          loadings.add(
              new Loading(
                  item, first + effect, sample.terms().get(term).z()[column][unit.row()[item]]));
        }
        first += layout.effects(term);
      }
    }
    return loadings;
  }

  List<Loading> loadings(ObservedUnit unit, int item) {
    return loadings(unit).stream().filter(loading -> loading.item() == item).toList();
  }

  ResponseScale scale(int response, int draw) {
    return scales[response][draw];
  }

  double y(ObservedUnit unit, int item) {
    return sample.total(unit.response()[item], unit.row()[item]);
  }

  /** The score and weight of a family's item, each averaged over the draws of its eta. */
  double[] meanDerivatives(ObservedUnit unit, int item, double[] eta) {
    double[] scores = new double[draws];
    double[] weights = new double[draws];
    mixture(unit, item, eta, new double[0]).differentiate(y(unit, item), eta, scores, weights);
    return new double[] {Moments.mean(scores), Moments.mean(weights)};
  }

  /** The largest share of what is known of an item's eta that comes from its own value. */
  double leverage(ObservedUnit unit) {
    ObservedUnit familyItems = unit.part(sample.layout(), true);
    return IntStream.range(0, familyItems.items())
        .mapToDouble(
            item -> {
              double[] eta = eta(familyItems, item, true);
              return meanDerivatives(familyItems, item, eta)[1] * Moments.variance(eta);
            })
        .max()
        .orElse(0);
  }

  /** The inverse of a unit's covariance. */
  double[][][] precision(ObservedUnit unit) {
    if (sample.layout().areaLevel()) {
      double[][][] known = new double[unit.items()][unit.items()][draws];
      IntStream.range(0, known.length)
          .forEach(
              a ->
                  Arrays.fill(
                      known[a][a],
                      Math.pow(sample.errors()[unit.response()[a]][unit.row()[a]], -2)));
      return known;
    }
    if (!sample.spread().varies()) {
      return sigmaInverse(unit);
    }
    double[][] roots = new double[unit.items()][draws];
    for (int item = 0; item < roots.length; item++) {
      int row = unit.row()[item];
      double[] logs = logVariance.overDraws(0, design, row, levelsOf(row), logVarianceUnknowns);
      Arrays.setAll(roots[item], draw -> Math.exp(-0.5 * logs[draw]));
    }
    double[][][] precision = Stacks.copy(sigmaInverse(unit));
    for (int a = 0; a < roots.length; a++) {
      for (int b = 0; b < roots.length; b++) {
        Vectors.multiply(precision[a][b], precision[a][b], roots[a], draws);
        Vectors.multiply(precision[a][b], precision[a][b], roots[b], draws);
      }
    }
    return precision;
  }

  /** The inverse of Sigma's part for a unit's items. */
  private double[][][] sigmaInverse(ObservedUnit unit) {
    Layout layout = sample.layout();
    int[] outcome = unit.outcome();
    int block = layout.blockOf(layout.occasionOf(outcome[0]));

    IntBinaryOperator place =
        (a, b) ->
            posterior
                .places()
                .sigma(block, layout.componentOf(outcome[a]), layout.componentOf(outcome[b]));
    // Very many patterns of missing items would fill the heap.
    return precisions.size() * (long) outcome.length * outcome.length * draws > 1 << 23
        ? Stacks.inverse(posterior, outcome.length, place)
        : precisions.computeIfAbsent(
            Arrays.stream(outcome).boxed().toList(),
            key -> Stacks.inverse(posterior, outcome.length, place));
  }

  /** g(y) of an item, which for a censored one is its bound. */
  double[] transformed(ObservedUnit unit, int item) {
    return overDraws(unit, item, (scale, y) -> scale.toLatent(scale.typical(y)));
  }

  /** Evaluates a function of an item's scale and its y at each draw. */
  double[] overDraws(
      ObservedUnit unit, int item, ToDoubleBiFunction<ResponseScale, Double> function) {
    ResponseScale[] each = scales[unit.response()[item]];
    double y = y(unit, item);
    double[] values = new double[draws];
    if (each[0].learnsLambda()) {
      Arrays.setAll(values, draw -> function.applyAsDouble(each[draw], y));
    } else {
      Arrays.fill(values, function.applyAsDouble(each[0], y));
    }
    return values;
  }

  double[] latent(ObservedUnit unit, int item) {
    return !isLatent(unit, item)
        ? transformed(unit, item)
        : posterior.drawsOf(posterior.places().latent(unit.response()[item], unit.row()[item]));
  }

  boolean isLatent(ObservedUnit unit, int item) {
    return sample.isLatent(unit.response()[item], unit.row()[item]);
  }

  /** t - eta, with the cluster's effects left out of eta, as {@code [item][draw]}. */
  double[][] residuals(ObservedUnit unit) {
    double[][] residuals = new double[unit.items()][];
    for (int item = 0; item < residuals.length; item++) {
      residuals[item] = latent(unit, item);
      Vectors.addScaled(residuals[item], -1, eta(unit, item, false), draws);
    }
    return residuals;
  }

  double[] eta(ObservedUnit unit, int item, boolean withCluster) {
    int[] level = levelsOf(unit.row()[0]);
    Arrays.stream(clusterTerms)
        .filter(term -> !withCluster)
        .forEach(term -> level[term] = LinearPredictor.OMITTED);
    return predictor.overDraws(
        sample.layout().equationOf(unit.outcome()[item]),
        design,
        unit.row()[item],
        level,
        unknowns);
  }

  /** The distribution of a family's item where its eta has these moments. */
  FamilyMixture mixture(ObservedUnit unit, int item, double[] means, double[] variances) {
    int response = unit.response()[item];
    int row = unit.row()[item];
    int[] equations = sample.layout().equationsOf(unit.outcome()[item]);
    double[][] further =
        Arrays.stream(equations, 1, equations.length)
            .mapToObj(
                equation -> predictor.overDraws(equation, design, row, levelsOf(row), unknowns))
            .toArray(double[][]::new);
    return new FamilyMixture(
        sample.scales().get(response).family(),
        sample.size(response, row),
        means,
        variances,
        further.length == 0 ? noFurtherPredictors : Vectors.transpose(further),
        familyParameters[equations[0]]);
  }

  private int[] levelsOf(int row) {
    return Arrays.stream(groupings)
        .mapToInt(level -> level.length == 0 ? LinearPredictor.OMITTED : level[row])
        .toArray();
  }

  /**
   * Adds the log Jacobians of the exact items whose lambda is sampled, and returns the constant log
   * Jacobian of the other exact items.
   */
  double addJacobians(ObservedUnit unit, double[] logLikelihood) {
    double constant = 0;
    for (int item = 0; item < unit.items(); item++) {
      ResponseScale[] each = scales[unit.response()[item]];
      double y = y(unit, item);
      if (!isLatent(unit, item) && each[0].learnsLambda()) {
        Arrays.setAll(logLikelihood, draw -> logLikelihood[draw] + each[draw].logJacobian(y));
      } else if (!isLatent(unit, item)) {
        constant += each[0].logJacobian(y);
      }
    }
    return constant;
  }
}
