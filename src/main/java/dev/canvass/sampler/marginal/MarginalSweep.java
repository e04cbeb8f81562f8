package dev.canvass.sampler.marginal;

import dev.canvass.SurveyState;
import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.sample.Sample;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * With enough clusters and intercepts alone, a sweep is one trajectory of the {@link
 * MarginalHamiltonian} and an exact draw of the coefficients. Where the {@link Pilot}'s
 * trajectories diverge, or a prior other than the default may add a mode, some are followed by a
 * Gibbs sweep, which reaches where they cannot. Where they need many steps, only Gibbs sweeps run.
 *
 * <p>It is a plug-in like any user's step, and reaches a chain through {@link SurveyState} alone.
 * It leaves the effects as they were.
 */
public final class MarginalSweep<S extends SurveyState> implements Update<S> {
  private static final int LEAST_CLUSTERS = 30;
  private static final int LEAST_CLUSTERS_PER_COORDINATE = 2;
  private static final int MOST_COORDINATES = 60;
  private static final int TRAJECTORIES_PER_GIBBS_SWEEP = 4;

  /** The chains start this many times as widely as the posterior's normal approximation. */
  private static final double DISPERSION = 2;

  private final Layout layout;
  private final Priors priors;
  private final Update<S> gibbs;
  private final Function<SurveyState, MarginalHamiltonian> chains;
  private final ClusterMeans data;
  private final boolean hasDefaultPriors;
  private boolean piloted;
  private Pilot.@Nullable Tuned tuning;

  private MarginalSweep(Sample sample, Priors priors, Update<S> gibbs) {
    this.layout = sample.layout();
    this.priors = priors;
    this.gibbs = gibbs;
    this.chains = state -> newChain();
    this.data = new ClusterMeans(sample);
    this.hasDefaultPriors =
        priors.unit().equals(CovariancePrior.huangWand())
            && priors.effects().get(0).equals(CovariancePrior.huangWand());
  }

  /** Empty where the model is not of that kind. */
  public static <S extends SurveyState> Optional<MarginalSweep<S>> of(
      Sample sample, Priors priors, Update<S> gibbs) {
    Layout layout = sample.layout();
    int coordinates =
        layout.blocks() * ParameterArray.inTriangle(layout.blockSize(), 0)
            + ParameterArray.inTriangle(layout.effects(0), 0);
    return coordinates <= MOST_COORDINATES
            && sample.clusters().size()
                >= Math.max(LEAST_CLUSTERS, LEAST_CLUSTERS_PER_COORDINATE * coordinates)
            && !priors.mayCollapse(0)
            && ClusterMeans.suffice(sample)
        ? Optional.of(new MarginalSweep<>(sample, priors, gibbs))
            .filter(sweep -> sweep.data.varyWithin())
        : Optional.empty();
  }

  /** A line on the marginal steps, or nothing if they do not run. */
  public String describe() {
    Pilot.Tuned tuned = tuning();
    return tuned == null
        ? ""
        : "In %s, marginal steps draw Sigma, Delta and the coefficients in place of these. Replacing a step turns them off.\n"
            .formatted(
                needsGibbs(tuned)
                    ? "%d sweeps of %d"
                        .formatted(TRAJECTORIES_PER_GIBBS_SWEEP - 1, TRAJECTORIES_PER_GIBBS_SWEEP)
                    : "every sweep");
  }

  @Override
  public void apply(S state, RandomGenerator random) {
    Pilot.Tuned tuned = tuning();
    if (tuned == null) {
      gibbs.apply(state, random);
      return;
    }
    MarginalHamiltonian chain = state.workspace(chains);
    // The point is remembered, since finding it from the matrices again would round it.
    double[] point = state.memory("marginal point", tuned.point().length);
    if (Double.isNaN(point[0])) {
      // From the Gibbs sweep's start, hundreds of sds away, every trajectory would be refused.
      chain.moveTo(tuned.point());
      chain.disperse(tuned.metric(), DISPERSION, random);
      chain.current().copyTo(point, state);
    } else if (!Arrays.equals(point, chain.current().point)) {
      chain.moveTo(point);
    }
    if (!chain.current().isAt(state) && !chain.moveTo(chain.current().locate(state))) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
    chain.move(tuned.metric(), tuned.steps(), random);
    chain.current().copyTo(point, state);
    state.setCoefficients(chain.current().drawCoefficients(random));
    if (needsGibbs(tuned) && random.nextInt(TRAJECTORIES_PER_GIBBS_SWEEP) == 0) {
      gibbs.apply(state, random);
    }
  }

  private boolean needsGibbs(Pilot.Tuned tuned) {
    return tuned.diverged() || !hasDefaultPriors;
  }

  private MarginalHamiltonian newChain() {
    return new MarginalHamiltonian(
        new MarginalPosterior(layout, priors, data), new MarginalPosterior(layout, priors, data));
  }

  /** The first sweep pays for the pilot, so that it counts as sampling time. */
  private synchronized Pilot.@Nullable Tuned tuning() {
    if (!piloted) {
      tuning = Pilot.run(newChain()).orElse(null);
      piloted = true;
    }
    return tuning;
  }
}
