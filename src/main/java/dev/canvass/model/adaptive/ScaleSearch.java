package dev.canvass.model.adaptive;

import dev.canvass.model.added.LearntScale;
import dev.canvass.model.added.LearntScale.Base;
import dev.canvass.model.response.BaseScale;
import dev.canvass.model.response.Knots;
import dev.canvass.model.response.LatentUnits;
import dev.canvass.model.response.QuantileMatch;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.response.ValueBins;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Finds a scale on which a response's residuals are normal. It first takes the best smooth one
 * among the stated scale, the identity and the log with a shift. It then bends that by the {@link
 * QuantileMatch} of the {@link WorkingFit}, and repeats the fit and the match a few times. A scale
 * gives way only to one that is clearly likelier, so a right one is kept.
 */
public final class ScaleSearch {
  /** The log's shifts, as multiples of the typical value. */
  private static final double[] SHIFTS = {0.01, 0.03, 0.1, 0.3, 1, 3};

  /** The gain in log likelihood that a smooth scale needs over a simpler one. */
  private static final double CLEAR_GAIN = 5;

  /** In a large sample, a gain of less than this for each unit does not matter. */
  private static final double LEAST_GAIN_OF_UNIT = 0.001;

  /** A heap inside the range is fitted as an exact value, unless it has this share of the units. */
  private static final double LEAST_WIDE_HEAP = 0.05;

  /**
   * Below this share of free degrees of freedom, the working fit says too little of the residuals.
   */
  private static final double LEAST_FREE_SHARE = 0.25;

  private static final int MATCHES = 4;

  /** A heap at an end that cannot be censored stands for the latent values up to so many sds. */
  private static final double END_OF_HEAP = 2.3;

  /** One latent sd above the greatest value lies at most so many times the values' range. */
  private static final double FARTHEST = 10;

  private record Candidate(LearntScale scale, ScaleTrial trial) {}

  private final ResponseScale stated;
  private final boolean replacesFamily;
  private final WorkingFit fit;
  private final double[] y;
  private final ValueBins bins;
  private final double floor;
  private final double ceiling;

  private ScaleSearch(Sample sample, int response, double[][] columns) {
    this.replacesFamily = !sample.layout().hasResidual(response);
    this.stated = sample.scales().get(response).withResidual();
    this.fit = new WorkingFit(sample, response, columns);
    this.y = Vectors.pick(sample.y()[response], fit.rows);
    this.bins = new ValueBins(y, stated, LEAST_WIDE_HEAP);
    boolean censors = holdsWithin(sample, response, bins.floor(), bins.ceiling());
    this.floor = censors ? bins.floor() : Double.NEGATIVE_INFINITY;
    this.ceiling = censors ? bins.ceiling() : Double.POSITIVE_INFINITY;
  }

  /**
   * The scale of each response whose stated one does not fit, by the response's name.
   *
   * @param misfits the counts whose families do not fit
   */
  public static Map<String, LearntScale> all(SampleTable table, Set<String> misfits) {
    Sample sample = table.sample();
    double[][] columns = columns(table, Curves.KNOTS);
    Map<String, LearntScale> scales = new LinkedHashMap<>();
    for (int response = 0; response < sample.y().length; response++) {
      ResponseScale stated = sample.scales().get(response);
      if (stated.hasResidual()
          ? !stated.truncated()
          : misfits.contains(stated.name())
              && holdsWithin(sample, response, stated.least(), stated.greatest())) {
        find(table, response, columns).ifPresent(scale -> scales.put(stated.name(), scale));
      }
    }
    return scales;
  }

  /** A scale's bends could stand in for a {@link FineCurve}, so they are then learnt beside one. */
  private static Optional<LearntScale> find(SampleTable table, int response, double[][] columns) {
    Sample sample = table.sample();
    ScaleSearch search = new ScaleSearch(sample, response, columns);
    Optional<LearntScale> found = search.find();
    return found
        .flatMap(scale -> FineCurve.of(search.signalToNoise(scale), search.y.length))
        .map(curve -> new ScaleSearch(sample, response, columns(table, curve.knots())).find())
        .orElse(found);
  }

  /** The written columns, and curves that bend at some quantiles. */
  private static double[][] columns(SampleTable table, List<Double> quantiles) {
    Sample sample = table.sample();
    return Stream.concat(
            Arrays.stream(sample.x()),
            Arrays.stream(Curves.candidates(table))
                .limit(Curves.MOST)
                .mapToObj(column -> Curves.columns(column, quantiles, sample.x()))
                .flatMap(List::stream)
                .limit(ColumnBudget.room(sample)))
        .toArray(double[][]::new);
  }

  private double signalToNoise(LearntScale learnt) {
    ResponseScale scale = learnt.applyTo(stated);
    return fit.signalToNoise(Arrays.stream(y).map(value -> scale.workingValue(value, 1)).toArray());
  }

  private Optional<LearntScale> find() {
    if (bins.isEmpty()
        || fit.freeShare() < LEAST_FREE_SHARE
        || Arrays.stream(y).distinct().limit(3).count() < (replacesFamily ? 3 : 2)) {
      return Optional.empty();
    }
    Candidate smooth = bestSmooth();
    LearntScale best = smooth.scale;
    // Where a rounded heap at an end could not be censored, no bend can make it normal.
    if (!stated.step().rounds() || (floor == bins.floor() && ceiling == bins.ceiling())) {
      Candidate bent = bend(smooth);
      // Twice the gain is chi-square under a right scale, and this is about its 0.1% point.
      double byChance = (bins.cuts() + 3.1 * Math.sqrt(2.0 * bins.cuts()) + 6) / 2;
      if (bins.hasHeapBeside(best.applyTo(stated))
          || gain(bent, smooth) > Math.max(byChance, LEAST_GAIN_OF_UNIT * y.length)) {
        best = bent.scale;
      }
    }
    return Optional.of(best)
        .filter(scale -> replacesFamily || !scale.applyTo(stated).equals(stated));
  }

  /** The logit is kept, since it states the values' limits. */
  private Candidate bestSmooth() {
    Candidate best = asStated();
    if (stated.transformation() instanceof Transformation.Logit) {
      return best;
    }
    double least = Vectors.min(y, 0, y.length);
    double origin = Math.min(least, 0);
    double typical =
        Moments.quantile(Arrays.stream(y).filter(v -> v > origin).sorted().toArray(), 0.5) - origin;
    Stream<Candidate> plain =
        Stream.of(Base.IDENTITY, Base.LOG)
            .filter(base -> base == Base.IDENTITY || least > 0)
            .map(base -> smooth(base, 0));
    // A small shift would put a limit just below the least of some negative values.
    Stream<Candidate> shifted =
        Arrays.stream(SHIFTS)
            .filter(multiple -> origin == 0 || multiple >= 1)
            .mapToObj(multiple -> smooth(Base.LOG, roundedUp(multiple * typical - origin)));
    for (Stream<Candidate> rivals : List.of(plain, shifted)) {
      Candidate rival =
          rivals.max(Comparator.comparingDouble(each -> each.trial.logLikelihood())).orElseThrow();
      if (gain(rival, best) > Math.max(CLEAR_GAIN, LEAST_GAIN_OF_UNIT * y.length)) {
        best = rival;
      }
    }
    return best;
  }

  /** A sampled Box-Cox power is tried at its likeliest value. */
  private Candidate asStated() {
    Candidate given = smooth(Base.STATED, 0);
    if (!stated.learnsLambda()) {
      return given;
    }
    return DoubleStream.iterate(
            stated.leastLambda(),
            lambda -> lambda <= ResponseScale.LARGEST_LAMBDA,
            lambda -> lambda + 0.25)
        .mapToObj(lambda -> ScaleTrial.of(fit, y, given.scale.applyTo(stated.withLambda(lambda))))
        .max(Comparator.comparingDouble(ScaleTrial::logLikelihood))
        .map(trial -> new Candidate(given.scale, trial))
        .orElseThrow();
  }

  private Candidate smooth(Base base, double shift) {
    return tried(new LearntScale(base, shift, null, floor, ceiling));
  }

  /** The result has latent values with a mean of 0 and an sd of 1. */
  private Candidate bend(Candidate smooth) {
    Candidate bent = tried(smooth.scale);
    for (int match = 0; match < MATCHES; match++) {
      ResponseScale scale = bent.scale.applyTo(stated);
      double[] sds = new double[y.length];
      Arrays.fill(sds, bent.trial.sd());
      double sd = Math.hypot(Moments.sd(bent.trial.means()), bent.trial.sd());
      Knots knots =
          QuantileMatch.of(
                  bins, scale, new LatentUnits(Vectors.ones(y.length), bent.trial.means(), sds))
              .standardised(scale.base().sign() * Moments.mean(bent.trial.means()), sd);
      bent = tried(bent.scale.through(withEndHeaps(withTameTail(knots, scale))));
    }
    return bent;
  }

  /** A few huge values make the upper tail so steep that it must not go on beyond them. */
  private Knots withTameTail(Knots knots, ResponseScale scale) {
    if (Double.isFinite(scale.upper())) {
      return knots;
    }
    BaseScale base = scale.base();
    double greatest = bins.greatest();
    double rise =
        Math.max(
            base.of(greatest + FARTHEST * (greatest - bins.least())) - base.of(greatest),
            Moments.sd(Arrays.stream(y).map(value -> base.of(scale.typical(value))).toArray()));
    return knots.upperSlope() * rise < 1
        ? knots.extendedTo(base, greatest, greatest).withUpperSlope(1 / rise)
        : knots;
  }

  /**
   * A heap that cannot be censored gets a wide but finite interval, which holds the coefficients.
   * As an exact value it would draw the variances of its units to 0.
   */
  private Knots withEndHeaps(Knots knots) {
    double[] scores = knots.scores();
    Knots below =
        floor == bins.floor() ? knots : knots.withHeapFrom(Math.min(-END_OF_HEAP, scores[0] - 1));
    return ceiling == bins.ceiling()
        ? below
        : below.withHeapTo(Math.max(END_OF_HEAP, scores[scores.length - 1] + 1));
  }

  private Candidate tried(LearntScale scale) {
    return new Candidate(scale, ScaleTrial.of(fit, y, scale.applyTo(stated)));
  }

  private double gain(Candidate rival, Candidate other) {
    return rival.trial.logLikelihood() - other.trial.logLikelihood();
  }

  /** Two digits, so that a shift gives away no unit's value. */
  private static double roundedUp(double shift) {
    return new BigDecimal(shift, new MathContext(2, RoundingMode.UP)).doubleValue();
  }

  /** Whether the values strictly between two bounds hold every coefficient, whose prior is flat. */
  private static boolean holdsWithin(Sample sample, int response, double lower, double upper) {
    double[] y = sample.y()[response];
    return Arrays.stream(sample.layout().firstEquations())
        .filter(equation -> sample.layout().responseOfEquation(equation) == response)
        .mapToObj(
            equation ->
                Arrays.stream(sample.rowsOfEquation(equation))
                    .filter(row -> y[row] > lower && y[row] < upper)
                    .toArray())
        .allMatch(
            rows ->
                rows.length > sample.x().length
                    && Orthogonaliser.aliased(Vectors.pick(sample.x(), rows)).isEmpty());
  }
}
