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
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  /**
   * The design's corrections hold the trial draws of all rows at once, or fewer if those are many.
   */
  private static final int MOST_HELD_VALUES = 2_000_000;

  private static final int FEWEST_HELD_DRAWS = 10;

  /** The mean of so many draws has an error of 5% of one draw's sd. */
  private static final int AVERAGED_DRAWS = 400;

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

  private final List<OwnPull> pulls;
  private final List<OutcomeCalibrator> calibrators;
  private final Optional<UnsampledLevels> unsampled;

  /**
   * The share of the draws that are calibrated. Changes and ratios join the outcomes, so all have
   * it.
   */
  private final double share;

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
    int[] fitted = table.all().fitted();
    int[] clusters =
        UnmodelledClusters.ofRows(sample, Vectors.pick(design.variance().clusters(), fitted));
    int[] strata = Vectors.pick(design.variance().strata(), fitted);
    List<Raking> rakings =
        IntStream.range(0, layout.outcomes())
            .mapToObj(outcome -> Raking.of(sample, units.unobserved, outcome))
            .toList();
    this.rows = new SampleAtDraw.Outcomes(sample, UnitEffects.of(sample), rakings);
    double[] doubts = new double[layout.responses().size()];
    Arrays.setAll(
        doubts, response -> Doubt.of(Informativeness.of(sample, response, units.given, clusters)));
    this.shareOfLevels = Vectors.max(doubts, 0, doubts.length);
    for (int outcome = 0; outcome < layout.outcomes(); outcome++) {
      int response = layout.responseOf(outcome);
      doubts[response] = Math.max(doubts[response], Doubt.of(rakings.get(outcome).departure()));
    }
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
    this.lacksTermForClusters = UnmodelledClusters.exist(sample, clusters);
    this.nonresponse = new Nonresponse(sample, rows.rows);
    this.calibrators =
        IntStream.range(0, layout.outcomes())
            .mapToObj(outcome -> Calibrators.of(population.inquiry, outcome, rows.rows[outcome]))
            .toList();
    this.unsampled = UnsampledLevels.of(sample, units, clusters);

    DesignCorrections.Basis basis = basis(chains, table, units.unobserved, clusters);
    List<DesignCorrections> corrections =
        IntStream.range(0, doubts.length)
            .mapToObj(response -> new DesignCorrections(basis, response, doubts[response]))
            .toList();
    this.pulls = corrections.stream().flatMap(each -> each.pulls.stream()).toList();

    double[][][] departures = departures(chains);
    double inAny = 0;
    double inResiduals = 0;
    for (int outcome = 0; outcome < layout.outcomes(); outcome++) {
      int response = layout.responseOf(outcome);
      double doubt =
          calibrators.get(outcome).isNeeded()
              ? 1
              : Math.max(corrections.get(response).doubt, Doubt.of(largest(departures[outcome])));
      inAny = Math.max(inAny, doubt);
      inResiduals = Math.max(inResiduals, layout.hasResidual(response) ? doubt : 0);
    }
    this.share = LEAST_SHARE + (1 - LEAST_SHARE) * inAny;
    this.posterior =
        changed(
            chains,
            Stream.concat(
                    AreaAllowance.of(table, LEAST_ALLOWANCE + (1 - LEAST_ALLOWANCE) * inResiduals)
                        .stream(),
                    corrections.stream().flatMap(each -> each.changes.stream()))
                .toList());
  }

  private DesignCorrections.Basis basis(
      Posterior chains, SampleTable table, double[] weights, int[] clusters) {
    int count =
        Math.min(TRIAL_DRAWS, Math.max(FEWEST_HELD_DRAWS, MOST_HELD_VALUES / weights.length));
    List<SampleAtDraw> draws =
        Arrays.stream(spaced(count, chains))
            .mapToObj(draw -> rows.at(chains, draw, weights))
            .toList();
    return new DesignCorrections.Basis(
        table,
        draws,
        IntStream.range(0, layout.outcomes())
            .mapToObj(outcome -> LikelihoodScores.of(draws, outcome))
            .toList(),
        clusters,
        unsampled.map(UnsampledLevels::terms).orElse(new int[0]));
  }

  private Posterior changed(Posterior chains, List<EffectChange> changes) {
    if (changes.isEmpty()) {
      return chains;
    }
    double[][] draws =
        new double[chains.draws()][chains.places().parameters() + chains.places().extras()];
    Workers.forEach(
        draws.length,
        threads,
        draw -> {
          RandomStream random = new RandomStream(seed, RandomStream.Purpose.AREA_ALLOWANCE, draw);
          Arrays.setAll(draws[draw], chains.at(draw));
          changes.forEach(change -> change.applyTo(draws[draw], chains, draw, random));
        });
    return chains.with((chain, draw, place) -> draws[chain * chains.drawsPerChain() + draw][place]);
  }

  /** Whether the units were drawn in clusters that no term of the model lies within. */
  public boolean lacksTermForClusters() {
    return lacksTermForClusters;
  }

  /** The draws that the calibrations belong to, and that the population is to be filled in from. */
  public Posterior posterior() {
    return posterior;
  }

  /** The share of the draws that are calibrated. The others rest on the model alone. */
  public double share() {
    return share;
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
    double[][] effectMeans = DrawCalibration.zeroMeans(layout);
    if (choice >= share) {
      return new DrawCalibration(
          calibrators.stream().map(OutcomeCalibrator::ofModel).toList(), effectMeans);
    }
    Trial trial = trial(posterior, draw, random);
    unsampled
        .filter(levels -> choice < shareOfLevels)
        .ifPresent(levels -> effectMeans[levels.term] = trial.effectMeans);
    return new DrawCalibration(trial.outcomes, effectMeans);
  }

  private Trial trial(Posterior draws, int draw, RandomStream random) {
    SampleAtDraw sample = rows.at(draws, draw, bootstrap.apply(random));
    Respondents[] respondents = nonresponse.at(sample);
    for (OwnPull pull : pulls) {
      respondents[pull.outcome()] = respondents[pull.outcome()].withLessExcess(pull.mean(sample));
    }
    // The outcomes of the same units lack the same large ones, so they share their tails' noise.
    long key = random.nextLong();
    List<Calibrated> outcomes = new ArrayList<>();
    for (int outcome = 0; outcome < respondents.length; outcome++) {
      random.restart(key, layout.panel() ? 0 : layout.occasionOf(outcome));
      outcomes.add(calibrators.get(outcome).at(sample, respondents[outcome], random));
    }
    return new Trial(
        sample,
        outcomes,
        unsampled.map(levels -> levels.effectMeans(sample)).orElse(new double[0]));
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
