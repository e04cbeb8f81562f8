package dev.canvass.check.prediction;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Segment;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A new unit's response on the original scale: an equal mixture, over the draws, of normal latent
 * values that are censored or truncated at the bounds and taken back through g.
 */
final class ContinuousPredictive implements Predictive {
  /** The moments integrate each component over this many points. */
  private static final int NODES = 96;

  /** A transformation's segments share those points by their widths, and each has so many more. */
  private static final int LEAST_NODES = 3;

  /** Beyond this many standard deviations a component has no mass to speak of. */
  private static final double REACH = 8.5;

  private static final int GRID_POINTS = 201;

  private final ResponseScale[] scales;
  private final double[] means;
  private final double[] sds;

  /** Each component's bounds, in standard deviations from its mean. */
  private final double[] lower;

  private final double[] upper;

  /** The log of each component's mass between them if it is truncated, otherwise 0. */
  private final double[] logMass;

  private final ResponseScale scale;
  private final double massAtLower;
  private final double massAtUpper;

  private ContinuousPredictive(ResponseScale[] scales, double[] means, double[] sds) {
    this.scales = scales;
    this.means = means;
    this.sds = sds;
    this.scale = scales[0];
    this.lower = map(i -> (scales[i].latentLower() - means[i]) / sds[i]);
    this.upper = map(i -> (scales[i].latentUpper() - means[i]) / sds[i]);
    this.logMass = map(i -> scale.truncated() ? Normal.logBetween(lower[i], upper[i]) : 0);
    this.massAtLower = massBeyond(scale.transformation().increases());
    this.massAtUpper = massBeyond(!scale.transformation().increases());
  }

  /**
   * Makes the mixture. Truncation applies given the cluster's effect, so under it each draw takes
   * one value of that effect, from evenly spread quantiles. Otherwise the cluster's and the unit's
   * variances add.
   */
  static ContinuousPredictive of(
      ResponseScale[] scales, double[] means, double[] clusterSds, double[] unitSds) {
    double golden = (Math.sqrt(5) - 1) / 2;
    for (int i = 0; i < means.length; i++) {
      if (scales[0].truncated()) {
        means[i] += clusterSds[i] * Normal.quantile(((i + 0.5) * golden) % 1);
      } else {
        unitSds[i] = Math.hypot(unitSds[i], clusterSds[i]);
      }
    }
    return new ContinuousPredictive(scales, means, unitSds);
  }

  @Override
  public double massAtLower() {
    return massAtLower;
  }

  @Override
  public double massAtUpper() {
    return massAtUpper;
  }

  /** The density of the part strictly between the bounds. */
  private double density(double y) {
    if (!(y > scale.lower() && y < scale.upper())) {
      return 0;
    }
    double[] z = standardised(y);
    double logJacobian = scale.logJacobian(y);
    return average(
        i ->
            Math.exp(
                    Normal.logDensity(z[i])
                        - logMass[i]
                        + (scale.learnsLambda() ? scales[i].logJacobian(y) : logJacobian))
                / sds[i]);
  }

  @Override
  public double logScore(double y) {
    if (scale.censoring(y) != 0) {
      return Math.log(y == scale.lower() ? massAtLower() : massAtUpper());
    }
    if (scale.transformation().isHeap(y)) {
      return logProbability(Math.nextDown(y), Math.nextUp(y));
    }
    return Math.log(
        density(y == scale.lower() ? Math.nextUp(y) : y == scale.upper() ? Math.nextDown(y) : y));
  }

  /**
   * A point mass for each heap and each bound that has one, and between the bounds a grid that is
   * even on the transformed scale and leaves out under 1e-5. A grid point's mass is that of the
   * other values nearer to it than to its neighbours, so the masses sum to 1.
   */
  @Override
  public List<double[]> grid() {
    double inside = 1 - massAtLower() - massAtUpper();
    double first = scale.toLatent(quantile(massAtLower() + 5e-6 * inside));
    double step =
        (scale.toLatent(quantile(massAtLower() + (1 - 5e-6) * inside)) - first) / (GRID_POINTS - 1);
    List<double[]> heaps =
        Arrays.stream(scale.transformation().heaps())
            .mapToObj(y -> new double[] {y, Double.NaN, Math.exp(logScore(y))})
            .toList();
    int[] points =
        IntStream.range(0, inside > 0 ? GRID_POINTS : 0)
            .filter(point -> !scale.transformation().isHeap(scale.toOriginal(first + point * step)))
            .toArray();
    List<double[]> rows = new ArrayList<>(heaps);
    double below = massAtLower();
    if (below > 0) {
      rows.add(new double[] {scale.lower(), Double.NaN, below});
    }
    for (int point : points) {
      double y = scale.toOriginal(first + point * step);
      double edge =
          point == points[points.length - 1]
              ? scale.upper()
              : scale.toOriginal(first + (point + 0.5) * step);
      double upTo =
          Math.min(cdf(edge), 1 - massAtUpper())
              - heaps.stream().filter(heap -> heap[0] <= edge).mapToDouble(heap -> heap[2]).sum();
      rows.add(new double[] {y, density(y), Math.max(0, upTo - below)});
      below = upTo;
    }
    if (massAtUpper() > 0) {
      rows.add(new double[] {scale.upper(), Double.NaN, massAtUpper()});
    }
    rows.sort(Comparator.comparingDouble(row -> row[0]));
    return rows;
  }

  /** P(Y <= y). */
  double cdf(double y) {
    if (y < scale.lower() || y >= scale.upper()) {
      return y < scale.lower() ? 0 : 1;
    }
    return cdfAt(standardised(scale.transformation().isHeap(y) ? Math.nextUp(y) : y));
  }

  /** The same for a value that is so many sds from each component's mean. */
  private double cdfAt(double[] z) {
    double below =
        average(
            i ->
                scale.truncated()
                    ? Math.exp(Normal.logBetween(lower[i], z[i]) - logMass[i])
                    : Normal.cdf(z[i]));
    return scale.transformation().increases() ? below : 1 - below;
  }

  @Override
  public double quantile(double probability) {
    if (probability <= massAtLower() || probability > 1 - massAtUpper()) {
      return probability <= massAtLower() ? scale.lower() : scale.upper();
    }
    // The search is on one latent scale, where the distribution is nearly normal.
    int direction = scale.transformation().increases() ? 1 : -1;
    UnivariateFunction shortfall = t -> direction * (cdfAtLatent(t) - probability);
    double sd = Moments.mean(sds);
    double centre = Moments.mean(means) + direction * sd * Normal.quantile(probability);
    double reach = 0.25 * sd;
    while ((shortfall.value(centre - reach) > 0 || shortfall.value(centre + reach) < 0)
        && reach < 1e12 * sd) {
      reach *= 3;
    }
    if (reach >= 1e12 * sd) {
      return probability < 0.5 ? scale.lower() : scale.upper();
    }
    return scale.toOriginal(
        new BrentSolver(1e-14, 1e-9 * sd, 1e-12)
            .solve(1000, shortfall, centre - reach, centre + reach));
  }

  /** Where the components share their scale, this is smooth even across a heap. */
  private double cdfAtLatent(double t) {
    return scale.learnsLambda() || scale.truncated()
        ? cdf(Math.min(scale.toOriginal(t), Math.nextDown(scale.upper())))
        : cdfAt(map(i -> (t - means[i]) / sds[i]));
  }

  @Override
  public double[] moments() {
    double origin = scale.toOriginal(Moments.mean(means));
    List<Segment> segments = scale.transformation().segments();
    int most = NODES + (LEAST_NODES + 1) * segments.size();
    double[] values = new double[most];
    double[] densities = new double[most];
    double[] weights = new double[most];
    double[] scratch = new double[most];
    double first = 0;
    double second = 0;
    for (int i = 0; i < means.length; i++) {
      // exp(2t), as under the log, moves the integrand's peak out by two variances.
      double steepest =
          Math.max(segments.get(0).slope(), segments.get(segments.size() - 1).slope());
      double reach = REACH + (scale.isLinear() ? 0 : Math.min(2 * steepest * sds[i], REACH));
      double from = Math.max(lower[i], Math.min(-reach, upper[i] - 4));
      double to = Math.min(upper[i], Math.max(reach, lower[i] + 4));
      int nodes = 0;
      for (Segment segment : segments) {
        double start = Math.max(from, (segment.from() - means[i]) / sds[i]);
        double end = Math.min(to, (segment.to() - means[i]) / sds[i]);
        if (start < end) {
          GaussIntegrator rule = Legendre.withAbout(NODES * (end - start) / (to - from));
          for (int k = 0; k < rule.getNumberOfPoints(); k++, nodes++) {
            double z = (start + end) / 2 + (end - start) / 2 * rule.getPoint(k);
            values[nodes] = means[i] + sds[i] * z;
            densities[nodes] = Normal.logDensity(z) - logMass[i];
            weights[nodes] = rule.getWeight(k) * (end - start) / 2 / means.length;
          }
        }
      }
      scales[i].toOriginal(values, scratch, nodes);
      Exponential.apply(densities, scratch, nodes);
      for (int node = 0; node < nodes; node++) {
        double weight = densities[node] * weights[node];
        first += weight * (values[node] - origin);
        second += weight * (values[node] - origin) * (values[node] - origin);
      }
    }
    for (double[] atom :
        new double[][] {{massAtLower(), scale.lower()}, {massAtUpper(), scale.upper()}}) {
      first += atom[0] == 0 ? 0 : atom[0] * (atom[1] - origin);
      second += atom[0] == 0 ? 0 : atom[0] * (atom[1] - origin) * (atom[1] - origin);
    }
    return new double[] {origin + first, Math.sqrt(Math.max(0, second - first * first))};
  }

  /** The log of P(from < Y <= to), for responses that are not truncated. */
  double logProbability(double from, double to) {
    int sign = scale.transformation().increases() ? 1 : -1;
    double[] a = Double.isInfinite(from) ? map(i -> sign * from) : standardised(from);
    double[] b = Double.isInfinite(to) ? map(i -> sign * to) : standardised(to);
    return Math.log(
        average(i -> Math.exp(Normal.logBetween(Math.min(a[i], b[i]), Math.max(a[i], b[i])))));
  }

  private static final class Legendre {
    private static final GaussIntegrator[] RULES =
        IntStream.rangeClosed(LEAST_NODES, NODES)
            .mapToObj(new GaussIntegratorFactory()::legendre)
            .toArray(GaussIntegrator[]::new);

    static GaussIntegrator withAbout(double nodes) {
      return RULES[Math.min((int) nodes, RULES.length - 1)];
    }
  }

  private double massBeyond(boolean latentLower) {
    return scale.truncated() ? 0 : average(i -> Normal.cdf(latentLower ? lower[i] : -upper[i]));
  }

  private double[] standardised(double y) {
    double t = scale.toLatent(y);
    return map(i -> ((scale.learnsLambda() ? scales[i].toLatent(y) : t) - means[i]) / sds[i]);
  }

  private double[] map(IntToDoubleFunction component) {
    double[] values = new double[means.length];
    Arrays.setAll(values, component);
    return values;
  }

  private double average(IntToDoubleFunction component) {
    return Vectors.sum(map(component), 0, means.length) / means.length;
  }
}
