package dev.canvass.validation;

import dev.canvass.family.Family;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Estimates;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.Components;
import dev.canvass.sampler.RivalUpdates;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.Fits;
import dev.canvass.support.KnownPopulation;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;

/**
 * Simulation-based calibration (Talts et al. 2018). A population is drawn from the prior and
 * sampled. Each true parameter and population quantity must then have a uniform rank among its
 * draws.
 */
public final class Calibration {
  private static final int DRAWS = 99;
  private static final int THIN = 20;
  private static final int BINS = 10;

  private static final ResponseSettings PLAIN = ResponseSettings.of(new Transformation.Identity());
  private static final ResponseSettings BOUNDED = PLAIN.withBounds(-1.5, 2);

  private final Simulation simulation;
  private final ProperPrior prior;
  private final ResponseSettings first;
  private final UnaryOperator<Scheme<ChainState>> fault;

  private Calibration(
      Consumer<Simulation.Design> shape,
      ResponseSettings first,
      UnaryOperator<Scheme<ChainState>> fault) {
    this.simulation =
        new Simulation(
            shape.andThen(
                design -> {
                  design.clusters = 30;
                  design.sampledClusters = 20;
                  design.units = 8;
                  design.settings = first.familyOptions() == null ? Map.of() : Map.of("y1", first);
                }));
    // Huang and Wand's tails would give counts beyond the limit of the input.
    this.prior =
        first.familyOptions() == null || first.familyOptions().family().equals(Family.binomial())
            ? ProperPrior.HUANG_WAND
            : ProperPrior.WISHART;
    this.first = first;
    this.fault = fault;
  }

  /** The arguments, if any, are the number of replicates, and "discrete" for those models alone. */
  public static void main(String[] arguments) {
    int replicates = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1000;
    UnaryOperator<Scheme<ChainState>> none = scheme -> scheme;
    System.out.println(
        "| Model | Quantities | Least p | Times their number | 90% intervals cover: parameters |"
            + " population |");
    discrete(replicates);
    if (arguments.length > 1) {
      return;
    }
    new Calibration(design -> {}, PLAIN, none).report("plain", replicates);
    new Calibration(design -> {}, BOUNDED, none).report("censored", replicates);
    new Calibration(design -> design.fixed = "x + group", PLAIN, none)
        .report("covariates", replicates);
    new Calibration(
            design -> {
              design.fixed = "x";
              design.random = "x";
              design.occasions = 1;
            },
            PLAIN,
            none)
        .report("slopes", replicates);
    new Calibration(design -> design.missing = true, PLAIN, none)
        .report("missing items", replicates);
    new Calibration(design -> design.panel = true, PLAIN, none).report("panel", replicates);
    new Calibration(design -> design.more = "+ (1 | region)", PLAIN, none)
        .report("two levels", replicates);
    new Calibration(
            design -> {
              design.fixed = "x";
              design.more = "+ (x | region) + (1 | rater)";
              design.occasions = 1;
              design.missing = true;
            },
            BOUNDED,
            none)
        .report("nested slopes and a crossed term, censored, missing items", replicates);
    new Calibration(
            design -> {
              design.fixed = "x";
              design.occasions = 1;
              design.spread = "~ (1 | cluster)";
            },
            BOUNDED.withStep(0.5),
            none)
        .report("a spread by cluster, rounded and censored", replicates);
    new Calibration(design -> {}, PLAIN, scheme -> scheme.then("fault", Calibration::inflateSigma))
        .report("wrong: one Sigma 5% too large", replicates);
  }

  /** Means alone let the fill-in draw totals, and the other statistics make it draw units. */
  private List<Request> requests() {
    return simulation.design.responses == 1
        ? List.of(new Request(Indicator.Sum.MEAN, List.of("group"), "y1"))
        : List.of(
            new Request(
                new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, 0.2), List.of("group"), "y1"),
            new Request(new Indicator.Quantile(0.75), List.of(), "y2"),
            new Request(Indicator.Sum.MEAN, List.of("group"), "y2"));
  }

  private static void discrete(int replicates) {
    UnaryOperator<Scheme<ChainState>> none = scheme -> scheme;
    Consumer<Simulation.Design> alone =
        design -> {
          design.responses = 1;
          design.fixed = "x";
          design.more = "+ (1 | rater)";
        };
    Consumer<Simulation.Design> pair =
        design -> {
          design.fixed = "x";
          design.random = "x";
          design.occasions = 1;
          design.missing = true;
        };
    UnaryOperator<Scheme<ChainState>> wrong =
        scheme -> scheme.replace("coefficients and effects", RivalUpdates::drawUncorrected);
    for (boolean right : new boolean[] {true, false}) {
      String label = right ? "" : "wrong, with an uncorrected normal approximation: ";
      int count = right ? replicates : replicates / 4;
      for (Family family : Family.installed()) {
        new Calibration(alone, PLAIN.withFamily(family), right ? none : wrong)
            .report(label + family.name(), count);
      }
      new Calibration(pair, PLAIN.withFamily(Family.binomial()), right ? none : wrong)
          .report(label + "binomial and normal", count);
    }
  }

  private static void inflateSigma(ChainState state, RandomGenerator random) {
    state.setUnitCovariance(
        0, Arrays.stream(state.unitCovariance(0)).map(value -> 1.05 * value).toArray());
  }

  private void report(String name, int replicates) {
    List<int[]> ranks = IntStream.range(0, replicates).parallel().mapToObj(this::ranks).toList();
    int quantities = ranks.get(0).length;
    int parameters = Components.drawLayout(simulation.structure).parameters();
    double[] expected = new double[BINS];
    Arrays.fill(expected, (double) replicates / BINS);
    double least = 1;
    for (int quantity = 0; quantity < quantities; quantity++) {
      long[] counts = new long[BINS];
      for (int[] each : ranks) {
        counts[each[quantity] * BINS / (DRAWS + 1)]++;
      }
      least = Math.min(least, new ChiSquareTest().chiSquareTest(expected, counts));
    }
    System.out.printf(
        "| %s | %d | %.2g | %.2g | %.1f%% | %.1f%% |%n",
        name,
        quantities,
        least,
        Math.min(1, least * quantities),
        coverage(ranks, 0, parameters),
        coverage(ranks, parameters, quantities));
  }

  private static double coverage(List<int[]> ranks, int from, int to) {
    return ranks.stream()
        .flatMapToInt(each -> Arrays.stream(each, from, to))
        .map(rank -> rank >= 5 && rank < 95 ? 100 : 0)
        .average()
        .orElseThrow();
  }

  private int[] ranks(int replicate) {
    RandomGenerator random = Simulation.random(replicate + 1L);
    Truth truth = Truth.fromPrior(simulation.structure, prior, random);
    double[][] y = truth.latent(simulation.structure, random);
    if (first.step() > 0) {
      Arrays.setAll(y[0], row -> first.step() * Math.rint(y[0][row] / first.step()));
    }
    Arrays.setAll(y[0], row -> Math.min(Math.max(y[0][row], first.lower()), first.upper()));
    SampleTable table =
        SampleTable.of(
            simulation.sample(y).table(), simulation.roles, Map.of("y1", first), warning -> {});
    Priors priors = Truth.priors(table.sample(), prior);
    SurveyModel model = new SurveyModel(table.sample(), priors, SurveyModel.Shortcut.POOLED, true);
    Sampler sampler = new Sampler().chains(1).warmup(500).draws(DRAWS).thin(THIN).seed(replicate);
    Posterior posterior =
        Posterior.of(
            table.sample(), model.places, sampler.run(model, fault.apply(model.expandedScheme())));
    Population population =
        new Population(
            simulation.census.table(),
            new Inquiry(table, new FrameSettings(null, false, 0, false), requests(), false),
            warning -> {});
    Estimates estimates = Fits.fillIn(population, posterior, replicate, 1);

    double[] parameters = truth.parameters();
    KnownPopulation known = new KnownPopulation(simulation, y);
    return IntStream.concat(
            IntStream.range(0, parameters.length)
                .map(i -> rank(parameters[i], posterior.chainsOf(i)[0], random)),
            IntStream.range(0, estimates.targets().size())
                .map(
                    i -> rank(known.value(estimates.targets().get(i)), estimates.draws(i), random)))
        .toArray();
  }

  /** Ties, which shares and bounded values have, are broken at random. */
  private static int rank(double truth, double[] draws, RandomGenerator random) {
    long below = Arrays.stream(draws).filter(draw -> draw < truth - 1e-10).count();
    long ties = Arrays.stream(draws).filter(draw -> Math.abs(draw - truth) <= 1e-10).count();
    return (int) (below + random.nextLong(ties + 1));
  }
}
