package dev.canvass.sampler;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.marginal.ClusterMeans;
import dev.canvass.sampler.marginal.MarginalHamiltonian;
import dev.canvass.sampler.marginal.MarginalPosterior;
import dev.canvass.sampler.marginal.Pilot;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * With enough clusters and intercepts alone, a sweep is one trajectory of the {@link
 * MarginalHamiltonian} and an exact draw of the coefficients. Where the {@link Pilot}'s
 * trajectories diverge, or a prior other than the default may add a mode, some are followed by a
 * Gibbs sweep, which reaches where they cannot. Where they need many steps, only Gibbs sweeps run.
 */
final class MarginalSweep implements Update<ChainState> {
  private static final int LEAST_CLUSTERS = 30;
  private static final int LEAST_CLUSTERS_PER_COORDINATE = 2;
  private static final int MOST_COORDINATES = 60;
  private static final int TRAJECTORIES_PER_GIBBS_SWEEP = 4;

  /** The chains start this many times as widely as the posterior's normal approximation. */
  private static final double DISPERSION = 2;

  private final SurveyModel model;
  private final Scheme<ChainState> gibbs;
  private final ClusterMeans data;
  private final boolean hasDefaultPriors;
  private boolean piloted;
  private Pilot.@Nullable Tuned tuning;

  private MarginalSweep(SurveyModel model, Scheme<ChainState> gibbs) {
    this.model = model;
    this.gibbs = gibbs;
    this.data = new ClusterMeans(model.sample);
    this.hasDefaultPriors =
        model.priors.unit().equals(CovariancePrior.huangWand())
            && model.priors.effects().get(0).equals(CovariancePrior.huangWand());
  }

  /** Empty where the model is not of that kind. */
  static Optional<MarginalSweep> of(SurveyModel model, Scheme<ChainState> gibbs) {
    int coordinates = model.places.parameters() - model.layout.coefficients();
    return model.shortcut != SurveyModel.Shortcut.NONE
            && coordinates <= MOST_COORDINATES
            && model.sample.clusters().size()
                >= Math.max(LEAST_CLUSTERS, LEAST_CLUSTERS_PER_COORDINATE * coordinates)
            && !model.priors.mayCollapse(0)
            && ClusterMeans.suffice(model.sample)
        ? Optional.of(new MarginalSweep(model, gibbs)).filter(sweep -> sweep.data.varyWithin())
        : Optional.empty();
  }

  /** A line on the marginal steps, or nothing if they do not run. */
  String describe() {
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
  public void apply(ChainState state, RandomGenerator random) {
    Pilot.Tuned tuned = tuning();
    if (tuned == null) {
      gibbs.apply(state, random);
      return;
    }
    MarginalHamiltonian chain =
        state.marginal == null ? start(state, tuned, random) : state.marginal;
    if (!chain.current().isAt(state.covariances)
        && !chain.moveTo(chain.current().locate(state.covariances))) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
    chain.move(tuned.metric(), tuned.steps(), random);
    chain.current().copyTo(state.marginalPoint, state.covariances);
    model.basis.toWorking(chain.current().drawCoefficients(random), state.coefficients.edit());
    if (needsGibbs(tuned) && random.nextInt(TRAJECTORIES_PER_GIBBS_SWEEP) == 0) {
      gibbs.apply(state, random);
    }
  }

  private boolean needsGibbs(Pilot.Tuned tuned) {
    return tuned.diverged() || !hasDefaultPriors;
  }

  /** At the point that a checkpoint has restored, or else at a new one. */
  private MarginalHamiltonian start(ChainState state, Pilot.Tuned tuned, RandomGenerator random) {
    MarginalHamiltonian chain = newChain();
    state.marginal = chain;
    if (state.marginalPoint.length > 0) {
      chain.moveTo(state.marginalPoint);
    } else {
      // From the Gibbs sweep's start, hundreds of sds away, every trajectory would be refused.
      chain.moveTo(tuned.point());
      chain.disperse(tuned.metric(), DISPERSION, random);
      state.marginalPoint = new double[tuned.point().length];
      chain.current().copyTo(state.marginalPoint, state.covariances);
    }
    return chain;
  }

  private MarginalHamiltonian newChain() {
    return new MarginalHamiltonian(
        new MarginalPosterior(model.layout, model.priors, data),
        new MarginalPosterior(model.layout, model.priors, data));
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
