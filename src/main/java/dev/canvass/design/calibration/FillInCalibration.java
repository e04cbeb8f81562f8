package dev.canvass.design.calibration;

import dev.canvass.design.RepresentedUnits;
import dev.canvass.design.SampleDesign;
import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.fill.Calibrations;
import dev.canvass.runtime.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Holds the fill-in to the weighted sample. At each draw the sampled units get the weights of a
 * {@link BayesianBootstrap}, and each outcome is changed so that the model gives those units the
 * distribution or the mean that they have. The whole population's figures are then consistent under
 * the design, whatever the model.
 *
 * <p>That costs precision if the model is right. So where the weights are not informative and some
 * trial draws show no departure from the model, only two fifths of all draws are calibrated. A 95%
 * interval of that mixture contains the 87% interval of the calibrated draws alone.
 */
public final class FillInCalibration implements Calibrations {
  private static final int TRIAL_DRAWS = 100;

  /** The mean of so many draws has an error of 5% of one draw's sd. */
  private static final int AVERAGED_DRAWS = 400;

  /** The doubt in a model rises from 0 to 1 between these sizes of a departure, in its sds. */
  private static final double FIRST_DOUBT = 1.5;

  private static final double FULL_DOUBT = 2.5;

  /** The share of the draws that are calibrated where nothing casts doubt on the model. */
  private static final double LEAST_SHARE = 0.4;

  /** The part of the {@link AreaAllowance}'s variance that such a model gets. */
  private static final double LEAST_ALLOWANCE = 0.15;

  /** One draw with every part calibrated. */
  private record Trial(SampleAtDraw sample, List<Calibrated> outcomes, double[] effectMeans) {}

  private final Posterior posterior;
  private final Layout layout;
  private final long seed;
  private final int threads;
  private final SampleAtDraw.Outcomes rows;
  private final Function<RandomGenerator, double[]> bootstrap;
  private final Nonresponse nonresponse;

  /** Those of the outcomes whose weights are informative. */
  private final List<OwnPull> pulls;

  private final List<OutcomeCalibrator> calibrators;
  private final Optional<UnsampledLevels> unsampled;

  /**
   * The share of the draws at which each response is calibrated. Its occasions share it, since
   * changes join them.
   */
  private final double[] shares;

  /**
   * The share at which the unsampled levels are. Unless the weights are informative, the model's
   * own mean for them loses nothing.
   */
  private final double shareOfLevels;

  private final boolean lacksTermForClusters;

  public FillInCalibration(
      Posterior chains, Population population, SampleDesign design, long seed, int threads) {
    SampleTable table = population.sample;
    Sample sample = table.sample();
    this.layout = sample.layout();
    this.seed = seed;
    this.threads = threads;
    RepresentedUnits units = new RepresentedUnits(table, design, Optional.of(population), seed);
    int[] clusters = clustersOfUnits(table, design);
    int[] strata = Vectors.pick(design.variance().strata(), table.all().fitted());
    this.rows = new SampleAtDraw.Outcomes(sample, UnitEffects.of(sample));
    double[] inWeights = new double[layout.responses().size()];
    Arrays.setAll(
        inWeights, response -> doubt(Informativeness.of(sample, response, units.given, clusters)));
    this.shareOfLevels = Vectors.max(inWeights, 0, inWeights.length);
    // A term's effects carry the clusters' variation, unless the clusters were drawn by their
    // values.
    boolean withinClusters = sample.termWithLevels(clusters).isPresent() && shareOfLevels == 0;
    BayesianBootstrap resampling =
        new BayesianBootstrap(
            units.unobserved, withinClusters ? sample.unitOfRow() : clusters, strata);
    this.bootstrap =
        withinClusters || Nesting.nests(sample.unitOfRow(), clusters)
            ? resampling::draw
            : resampling::drawStudentised;
    this.lacksTermForClusters =
        !Nesting.nests(sample.unitOfRow(), clusters)
            && IntStream.range(0, sample.terms().size())
                .filter(term -> !sample.unitTerm().equals(OptionalInt.of(term)))
                .noneMatch(term -> Nesting.nests(clusters, sample.terms().get(term).level()));
    this.nonresponse = new Nonresponse(sample, rows.rows);
    this.calibrators =
        IntStream.range(0, layout.outcomes())
            .mapToObj(outcome -> Calibrators.of(population.inquiry, outcome, rows.rows[outcome]))
            .toList();
    this.unsampled = UnsampledLevels.of(sample, units, clusters);
    this.pulls = pulls(chains, inWeights, units.unobserved);

    double[][][] departures = departures(chains);
    this.shares = new double[layout.responses().size()];
    double inResiduals = 0;
    for (int outcome = 0; outcome < layout.outcomes(); outcome++) {
      int response = layout.responseOf(outcome);
      double doubt =
          calibrators.get(outcome).isNeeded()
              ? 1
              : Math.max(inWeights[response], doubt(largest(departures[outcome])));
      shares[response] = Math.max(shares[response], LEAST_SHARE + (1 - LEAST_SHARE) * doubt);
      inResiduals = Math.max(inResiduals, layout.hasResidual(response) ? doubt : 0);
    }

    this.posterior =
        AreaAllowance.apply(
            chains, table, LEAST_ALLOWANCE + (1 - LEAST_ALLOWANCE) * inResiduals, seed, threads);
  }

  /** Each fitted row's sampling unit. A panel's unit stays in that of its first occasion. */
  private static int[] clustersOfUnits(SampleTable table, SampleDesign design) {
    int[] ofRows = Vectors.pick(design.variance().clusters(), table.all().fitted());
    int[][] units = table.sample().units();
    return Arrays.stream(table.sample().unitOfRow()).map(unit -> ofRows[units[unit][0]]).toArray();
  }

  /** Whether the units were drawn in clusters that no term of the model lies within. */
  public boolean lacksTermForClusters() {
    return lacksTermForClusters;
  }

  /** The draws that the calibrations belong to, and that the population is to be filled in from. */
  public Posterior posterior() {
    return posterior;
  }

  /**
   * The share of the draws at which a response is calibrated. The others rest on the model alone.
   */
  public double share(int response) {
    return shares[response];
  }

  /**
   * Whether a response's whole distribution is matched on every occasion, and not just its mean.
   */
  public boolean matchesDistribution(int response) {
    return IntStream.range(0, layout.outcomes())
        .filter(outcome -> layout.responseOf(outcome) == response)
        .allMatch(outcome -> calibrators.get(outcome) instanceof Retransformation);
  }

  @Override
  public List<DrawCalibration> of(int firstDraw, int count) {
    DrawCalibration[] all = new DrawCalibration[count];
    Workers.forEach(count, threads, i -> all[i] = at(firstDraw + i));
    return List.of(all);
  }

  /** The mean calibration, with which new units are predicted. */
  public DrawCalibration mean() {
    int[] draws = spaced(AVERAGED_DRAWS, posterior);
    int count = draws.length;
    DrawCalibration[] all = new DrawCalibration[count];
    Workers.forEach(count, threads, i -> all[i] = at(draws[i]));
    double[][] effectMeans = DrawCalibration.zeroMeans(layout);
    for (DrawCalibration each : all) {
      for (int term = 0; term < effectMeans.length; term++) {
        Vectors.addScaled(
            effectMeans[term], 1.0 / count, each.effectMeans()[term], effectMeans[term].length);
      }
    }
    return new DrawCalibration(
        IntStream.range(0, layout.outcomes())
            .mapToObj(
                outcome ->
                    calibrators
                        .get(outcome)
                        .mean(
                            Arrays.stream(all).map(each -> each.outcomes().get(outcome)).toList(),
                            Arrays.stream(draws)
                                .mapToObj(draw -> posterior.scale(draw, layout.responseOf(outcome)))
                                .toList()))
            .toList(),
        effectMeans);
  }

  private DrawCalibration at(int draw) {
    RandomStream random = stream(draw);
    double choice = random.nextDouble();
    List<Calibrated> outcomes =
        new ArrayList<>(calibrators.stream().map(OutcomeCalibrator::ofModel).toList());
    double[][] effectMeans = DrawCalibration.zeroMeans(layout);
    if (choice < Math.max(shareOfLevels, Vectors.max(shares, 0, shares.length))) {
      Trial trial = trial(posterior, draw, random);
      IntStream.range(0, outcomes.size())
          .filter(outcome -> choice < shares[layout.responseOf(outcome)])
          .forEach(outcome -> outcomes.set(outcome, trial.outcomes.get(outcome)));
      unsampled
          .filter(levels -> choice < shareOfLevels)
          .ifPresent(levels -> effectMeans[levels.term] = trial.effectMeans);
    }
    return new DrawCalibration(outcomes, effectMeans);
  }

  private Trial trial(Posterior draws, int draw, RandomStream random) {
    SampleAtDraw sample = rows.at(draws, draw, bootstrap.apply(random));
    double[] excess = nonresponse.excess(sample);
    pulls.forEach(pull -> excess[pull.outcome()] -= pull.mean(sample));
    return new Trial(
        sample,
        IntStream.range(0, excess.length)
            .mapToObj(outcome -> calibrators.get(outcome).at(sample, excess[outcome], random))
            .toList(),
        unsampled.map(levels -> levels.effectMeans(sample)).orElse(new double[0]));
  }

  private List<OwnPull> pulls(Posterior chains, double[] doubts, double[] weights) {
    if (shareOfLevels == 0) {
      return List.of();
    }
    List<SampleAtDraw> draws =
        Arrays.stream(spaced(TRIAL_DRAWS, chains))
            .mapToObj(draw -> rows.at(chains, draw, weights))
            .toList();
    int[] corrected = unsampled.map(UnsampledLevels::terms).orElse(new int[0]);
    return IntStream.range(0, layout.outcomes())
        .filter(outcome -> doubts[layout.responseOf(outcome)] > 0 && rows.rows[outcome].length > 0)
        .mapToObj(outcome -> OwnPull.of(draws, outcome, corrected))
        .toList();
  }

  /** At most so many of the draws, evenly spaced. */
  private static int[] spaced(int most, Posterior draws) {
    int count = Math.min(most, draws.draws());
    return IntStream.range(0, count).map(i -> (int) ((long) i * draws.draws() / count)).toArray();
  }

  /** {@code [outcome][trial draw][departure]}. */
  private double[][][] departures(Posterior chains) {
    int[] draws = spaced(TRIAL_DRAWS, chains);
    int count = draws.length;
    double[][][] departures = new double[layout.outcomes()][count][];
    Workers.forEach(
        count,
        threads,
        i -> {
          Trial trial = trial(chains, draws[i], stream(chains.draws() + i));
          for (int outcome = 0; outcome < layout.outcomes(); outcome++) {
            departures[outcome][i] =
                calibrators.get(outcome).departures(trial.sample, trial.outcomes.get(outcome));
          }
        });
    return departures;
  }

  private static double doubt(double departure) {
    return Math.min(1, Math.max(0, (departure - FIRST_DOUBT) / (FULL_DOUBT - FIRST_DOUBT)));
  }

  /** The largest mean of a departure, in its own sds. */
  private static double largest(double[][] draws) {
    return Arrays.stream(Vectors.transpose(draws))
        .filter(departure -> Moments.sd(departure) > 0)
        .mapToDouble(departure -> Math.abs(Moments.mean(departure)) / Moments.sd(departure))
        .max()
        .orElse(0);
  }

  private RandomStream stream(int index) {
    return new RandomStream(seed, RandomStream.Purpose.CALIBRATION, index);
  }
}
