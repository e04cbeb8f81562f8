package dev.canvass.model.response;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Table;
import dev.canvass.family.AdditiveFamily;
import dev.canvass.family.Family;
import dev.canvass.family.Link;
import dev.canvass.family.Support;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Variates;
import dev.canvass.runtime.value.Records;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one response relates to its latent normal value t = g(y + shift). A response that follows a
 * {@link Family} has none, and its g is the identity. A direct estimate that {@link
 * #hasEffectiveSizes} follows a family too, and its g is that family's link.
 *
 * @param lower the lower bound, which is at least the end of g's domain
 * @param upper the upper bound, likewise
 * @param truncated whether values on a bound are taken as they are and the fill-in redraws those
 *     beyond it; otherwise both are censored
 * @param learnsLambda whether g is a Box-Cox transformation whose lambda is sampled
 * @param step what a value is rounded to, before it is brought within the bounds
 * @param familyOptions absent from a normal response
 * @param error absent unless the response is area-level: g(y) ~ N(eta, (g'(y) se)^2), unless it is
 *     modelled
 */
public record ResponseScale(
    String name,
    Transformation transformation,
    double shift,
    double lower,
    double upper,
    boolean truncated,
    boolean learnsLambda,
    RoundingSteps step,
    @Nullable FamilyOptions familyOptions,
    @Nullable SamplingError error) {
  public static final double LARGEST_LAMBDA = 3;

  public double toLatent(double y) {
    return transformation.apply(y + shift);
  }

  public double logJacobian(double y) {
    return transformation.logJacobian(y + shift);
  }

  /**
   * Takes the first n latent values back, and rounds them. One beyond a bound becomes that bound.
   */
  public void toOriginal(double[] values, double[] scratch, int n) {
    transformation.invert(values, scratch, n);
    if (shift == 0
        && !step.rounds()
        && lower == transformation.least()
        && upper == transformation.greatest()) {
      return;
    }
    double offset = shift;
    if (step.rounds()) {
      for (int i = 0; i < n; i++) {
        values[i] = step.nearest(values[i] - offset);
      }
      offset = 0;
    }
    double least = lower;
    double greatest = upper;
    for (int i = 0; i < n; i++) {
      values[i] = Math.min(Math.max(values[i] - offset, least), greatest);
    }
  }

  public double toOriginal(double latent) {
    double[] value = {latent};
    toOriginal(value, new double[1], 1);
    return value[0];
  }

  private Support support() {
    return family().support();
  }

  public double least() {
    return familyOptions == null ? lower : support().lower();
  }

  public double greatest() {
    return familyOptions == null ? upper : support().upper();
  }

  public double latentLower() {
    return toLatent(transformation.increases() ? lower : upper);
  }

  public double latentUpper() {
    return toLatent(transformation.increases() ? upper : lower);
  }

  /** 1 if the latent value is only known to be at least g(y), -1 if at most, 0 if it is g(y). */
  public int censoring(double y) {
    int side = truncated || hasEffectiveSizes() ? 0 : y == upper ? 1 : y == lower ? -1 : 0;
    return transformation.increases() ? side : -side;
  }

  /** Whether y tells only an interval of the latent value: it is censored, rounded or a heap. */
  public boolean isLatent(double y) {
    return censoring(y) != 0 || (step.rounds() && !Double.isNaN(y)) || transformation.isHeap(y);
  }

  /** The least value that would be recorded as y; infinite where no latent value is too far out. */
  public double leastBehind(double y) {
    double edge =
        step.rounds()
            ? step.ceiling(y) - step.width() / 2
            : transformation.isHeap(y) ? Math.nextDown(y) : y;
    return isLatent(y) && (y == lower || edge + shift <= transformation.least())
        ? Double.NEGATIVE_INFINITY
        : edge;
  }

  public double greatestBehind(double y) {
    double edge =
        step.rounds()
            ? step.floor(y) + step.width() / 2
            : transformation.isHeap(y) ? Math.nextUp(y) : y;
    return isLatent(y) && (y == upper || edge + shift >= transformation.greatest())
        ? Double.POSITIVE_INFINITY
        : edge;
  }

  /** The lower end of the interval in which y's latent value lies. It is g(y) for an exact y. */
  public double latentFrom(double y) {
    return latentEdge(transformation.increases() ? leastBehind(y) : greatestBehind(y));
  }

  public double latentTo(double y) {
    return latentEdge(transformation.increases() ? greatestBehind(y) : leastBehind(y));
  }

  /** y itself, unless it was rounded to an end of g's domain, where g may be infinite. */
  public double typical(double y) {
    if (step.rounds() && y + shift <= transformation.least()) {
      return (y + greatestBehind(y)) / 2;
    }
    return step.rounds() && y + shift >= transformation.greatest() ? (y + leastBehind(y)) / 2 : y;
  }

  /** The scale of the values before they are rounded and brought within the bounds. */
  public ResponseScale unrecorded() {
    return new ResponseScale(
        name,
        transformation,
        shift,
        transformation.least() - shift,
        transformation.greatest() - shift,
        false,
        learnsLambda,
        RoundingSteps.NONE,
        familyOptions,
        error);
  }

  /** The same scale with exact values. */
  public ResponseScale unrounded() {
    return rounded(RoundingSteps.NONE);
  }

  /** A value of the {@link #unrecorded} scale as it is recorded. */
  public double recorded(double y) {
    return Math.min(Math.max(step.rounds() ? step.nearest(y) : y, lower), upper);
  }

  private double latentEdge(double edge) {
    return Double.isFinite(edge) ? toLatent(edge) : transformation.increases() ? edge : -edge;
  }

  /** Whether y is linear in t, so that a sum of values is one normal draw. */
  public boolean isLinear() {
    return hasResidual()
        && transformation instanceof Transformation.Identity
        && !step.rounds()
        && Double.isInfinite(lower)
        && Double.isInfinite(upper);
  }

  /** Whether a latent value can lie beyond a bound. */
  public boolean isBounded() {
    return Double.isFinite(latentLower()) || Double.isFinite(latentUpper());
  }

  /** A negative lambda sends large latent values to infinity, unless a bound stops them. */
  public double leastLambda() {
    return Double.isFinite(upper) ? -LARGEST_LAMBDA : 0;
  }

  /** The prior of a sampled lambda, for people. */
  public String describeLambdaPrior() {
    return "uniform on [%s, %s]"
        .formatted(Numbers.format(leastLambda()), Numbers.format(LARGEST_LAMBDA));
  }

  public Transformation.BoxCox boxCox() {
    return (Transformation.BoxCox) transformation;
  }

  /**
   * Whether g(y) is its predictor plus a normal residual. Otherwise y follows its {@link #family}.
   */
  public boolean hasResidual() {
    return familyOptions == null;
  }

  /** Returns the family of a response that has no residual. */
  public Family family() {
    return Objects.requireNonNull(familyOptions).family();
  }

  /**
   * Whether it is a direct estimate y with a {@link SamplingError#modelled modelled} error. Then n
   * y follows the family, where n is its effective sample size, and neither need be whole.
   */
  public boolean hasEffectiveSizes() {
    return error != null && error.modelled();
  }

  /** Whether its values are whole numbers from 0, which have probabilities and no density. */
  public boolean isCount() {
    return familyOptions != null && error == null && support().whole();
  }

  /** Whether each unit is a success or a failure, so that a mean is a share. */
  public boolean isYesOrNo() {
    return isCount() && greatest() == 1;
  }

  /** Whether the total of units that share their predictors is one exact draw. */
  public boolean isAdditive() {
    return isLinear()
        || (familyOptions != null && familyOptions.family() instanceof AdditiveFamily);
  }

  /** Whether an offset is the log of an exposure. */
  public boolean hasLogLink() {
    return isCount() && family().link() == Link.LOG;
  }

  /** The value that the Gaussian block regresses on eta for an observed y, or starts from. */
  public double workingValue(double y, double units) {
    return familyOptions == null ? toLatent(typical(y)) : family().link().of(y, units, support());
  }

  /**
   * Returns A, the scale of the priors of its standard deviations, from the working values less the
   * offset.
   */
  public double referenceScale(double[] working) {
    return familyOptions == null || error != null || family().link() == Link.IDENTITY
        ? Moments.sd(working)
        : 1;
  }

  /** Turns predictors into recorded values, by adding residuals with these standard deviations. */
  public void addResiduals(double[] values, double[] sds, RandomGenerator random) {
    double from = latentLower();
    double to = latentUpper();
    for (int i = 0; i < values.length; i++) {
      double sd = sds[i];
      values[i] +=
          sd
              * (truncated
                  ? Variates.truncatedNormal((from - values[i]) / sd, (to - values[i]) / sd, random)
                  : random.nextGaussian());
    }
    toOriginal(values, new double[values.length], values.length);
  }

  /** The trials, where a row is several units. */
  public Optional<Trials> trials() {
    return Optional.ofNullable(familyOptions).map(FamilyOptions::trials);
  }

  /** The columns that it reads beside its own. */
  public Stream<String> otherColumns() {
    return Stream.concat(
        trials().stream().flatMap(trials -> trials.columns().stream()),
        Stream.ofNullable(error).map(SamplingError::column));
  }

  /**
   * Returns the {@link SamplingError#standardErrors} of an area-level response, and otherwise an
   * empty array.
   */
  public double[] standardErrors(Table table) {
    return error == null ? new double[0] : error.standardErrors(table, name);
  }

  /**
   * The response in a table, with NaN where it is missing. Refuses a cell that is no such value.
   */
  public double[] values(Table table) {
    return familyOptions == null || error != null
        ? table.column(name).numbers()
        : familyOptions.counts(table, name);
  }

  /** Each row's units; empty if a row is one unit. */
  public double[] trials(Table table) {
    return familyOptions == null || familyOptions.trials() == null
        ? new double[0]
        : familyOptions.trials(table);
  }

  /** This Box-Cox scale at another lambda. */
  public ResponseScale withLambda(double lambda) {
    Transformation moved = new Transformation.BoxCox(lambda, boxCox().centre());
    return new ResponseScale(
        name, moved, shift, lower, upper, truncated, learnsLambda, step, familyOptions, error);
  }

  /** The smooth scale that its transformation is, or that lies under it. */
  public BaseScale base() {
    return transformation instanceof Piecewise pieces
        ? pieces.base()
        : new BaseScale(transformation, shift);
  }

  /** The same bounds and rounding with another smooth transformation, which is fixed. */
  public ResponseScale on(BaseScale other) {
    return with(other.g(), other.shift());
  }

  /** The same with a transformation that goes through some knots on its {@link #base}. */
  public ResponseScale through(Knots knots) {
    return with(new Piecewise(base(), knots), 0);
  }

  /** The same within further bounds, which censor. */
  public ResponseScale within(double least, double greatest) {
    return new ResponseScale(
        name,
        transformation,
        shift,
        Math.max(lower, least),
        Math.min(upper, greatest),
        truncated,
        learnsLambda,
        step,
        familyOptions,
        error);
  }

  public ResponseScale rounded(RoundingSteps steps) {
    return new ResponseScale(
        name,
        transformation,
        shift,
        lower,
        upper,
        truncated,
        learnsLambda,
        steps,
        familyOptions,
        error);
  }

  /** This scale if it has a residual. A count's becomes a normal one, rounded to whole numbers. */
  public ResponseScale withResidual() {
    return hasResidual()
        ? this
        : new ResponseScale(
            name,
            transformation,
            0,
            least(),
            greatest(),
            false,
            false,
            RoundingSteps.WHOLE_NUMBERS,
            null,
            null);
  }

  /** The same count under its family's {@link Family#wider} one. */
  public ResponseScale widened() {
    return Records.with(
        this, ResponseScale::familyOptions, FamilyOptions.of(family().wider().orElseThrow()));
  }

  private ResponseScale with(Transformation g, double by) {
    return new ResponseScale(
            name, g, by, lower, upper, truncated, false, step, familyOptions, error)
        .within(g.least() - by, g.greatest() - by);
  }

  /** The family, or the transformation and bounds, for people. */
  public String describe() {
    if (familyOptions != null && error == null) {
      return familyOptions.describe();
    }
    String text = learnsLambda ? "box-cox with lambda sampled" : transformation.label();
    if (shift != 0) {
      text += ", shift " + Numbers.format(shift);
    }
    if (error != null) {
      text += ", a direct estimate with the %s in %s".formatted(error.noun(), error.column());
    }
    if (hasEffectiveSizes()) {
      text += ", which gives its effective sample size";
    }
    if (step.rounds()) {
      text += ", rounded to steps of " + Numbers.format(step.width());
    }
    if (isBounded()) {
      text +=
          ", %s to [%s, %s]"
              .formatted(
                  truncated ? "truncated" : "censored",
                  Numbers.format(lower),
                  Numbers.format(upper));
    }
    return text;
  }
}
