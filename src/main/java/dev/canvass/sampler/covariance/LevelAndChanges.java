package dev.canvass.sampler.covariance;

import dev.canvass.prior.ConjugatePrior;
import dev.canvass.prior.Covariance;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A prior for effects on several occasions that expects them to last. It is Huang and Wand's on
 * each effect's mean over the occasions and on its changes from one to the next. With those as c,
 * the effects are V c, where V has a determinant of 1, so the density needs only the diagonal of
 * V'PV.
 *
 * <p>That prior has mass at changes of 0, where Delta is singular and its inverse loses all its
 * digits. So it is multiplied by exp(-tr(F P) / 2), with a tiny diagonal F.
 *
 * @param occasions the effects run by occasion first
 * @param sizes what multiplies each contrast's reference scale
 */
record LevelAndChanges(ConjugatePrior ofContrasts, int occasions, List<Double> sizes)
    implements ConjugatePrior {
  /** The root of an element of F, as a share of its effect's reference scale. */
  private static final double LEAST_SD = 1e-3;

  /** For effects of some dimension, whose changes may be as large as their level. */
  LevelAndChanges(ConjugatePrior ofContrasts, int occasions, int dimension) {
    this(ofContrasts, occasions, Collections.nCopies(dimension, 1.0));
  }

  @Override
  public double logDensity(Covariance covariance) {
    double log = ofContrasts.logDensity(new Contrasts(covariance, this));
    for (int i = 0; i < covariance.dimension(); i++) {
      log -= 0.5 * floor(covariance, i) * covariance.precision(i, i);
    }
    return log;
  }

  @Override
  public double degreesOfFreedom(int dimension) {
    return ofContrasts.degreesOfFreedom(dimension);
  }

  /** The contrasts' scale matrix S is diagonal, and the effects' is V S V' + F. */
  @Override
  public void addScale(Covariance current, RandomGenerator random, double[] scale) {
    int d = current.dimension();
    int width = d / occasions;
    double[] diagonal = new double[d * d];
    ofContrasts.addScale(new Contrasts(current, this), random, diagonal);
    for (int c = 0; c < d; c++) {
      scale[c * d + c] += floor(current, c);
      for (int a = c % width; a < d; a += width) {
        for (int b = c % width; b < d; b += width) {
          scale[a * d + b] +=
              loading(a / width, c / width) * diagonal[c * d + c] * loading(b / width, c / width);
        }
      }
    }
  }

  @Override
  public String toString() {
    return ofContrasts + " on a level and its changes";
  }

  private static double floor(Covariance covariance, int effect) {
    return Math.pow(LEAST_SD * covariance.referenceScale(effect), 2);
  }

  /**
   * An element of V. Contrast 0 is the mean, and contrast j the change from occasion j - 1 to j.
   */
  private double loading(int occasion, int contrast) {
    return contrast == 0 ? 1 : (occasion >= contrast ? 1 : 0) - 1 + (double) contrast / occasions;
  }

  /** The covariance of the contrasts, which is V^-1 Delta V'^-1. */
  private record Contrasts(Covariance effects, LevelAndChanges prior) implements Covariance {
    @Override
    public int dimension() {
      return effects.dimension();
    }

    @Override
    public double get(int row, int column) {
      return product(
          row,
          column,
          (occasion, contrast) ->
              contrast == 0
                  ? 1.0 / prior.occasions
                  : occasion == contrast ? 1 : occasion == contrast - 1 ? -1 : 0,
          effects::get);
    }

    @Override
    public double precision(int row, int column) {
      return product(row, column, prior::loading, effects::precision);
    }

    @Override
    public double logDeterminant() {
      return effects.logDeterminant();
    }

    @Override
    public double referenceScale(int component) {
      return prior.sizes.get(component) * effects.referenceScale(component);
    }

    /** One element of L'ML, where L joins the occasions of one effect. */
    private double product(int row, int column, Matrix joining, Matrix middle) {
      int width = dimension() / prior.occasions;
      double sum = 0;
      for (int a = 0; a < prior.occasions; a++) {
        for (int b = 0; b < prior.occasions; b++) {
          sum +=
              joining.at(a, row / width)
                  * middle.at(a * width + row % width, b * width + column % width)
                  * joining.at(b, column / width);
        }
      }
      return sum;
    }
  }

  @FunctionalInterface
  private interface Matrix {
    double at(int row, int column);
  }
}
