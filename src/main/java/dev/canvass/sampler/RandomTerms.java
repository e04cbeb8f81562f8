package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.LevelPrecision;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Each random term's covariance Delta, and the effects u of its levels. */
final class RandomTerms implements Component {
  @Override
  public List<Unknowns> parameters(Layout layout) {
    return IntStream.range(0, layout.terms().size()).mapToObj(term -> delta(layout, term)).toList();
  }

  @Override
  public List<Unknowns> extras(Sample sample) {
    return IntStream.range(0, sample.terms().size())
        .<Unknowns>mapToObj(term -> new TermEffects(sample, term))
        .toList();
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    plan.startFirst(
        (state, random) -> Arrays.stream(state.delta).forEach(delta -> delta.disperse(random)));
    if (model.layout.isStructured()) {
      plan.integrate();
    }
    for (int term = 0; term < model.layout.terms().size(); term++) {
      String delta = model.layout.qualified("Delta", term);
      String expansion = model.layout.qualified("expansion", term);
      Update<ChainState> draw = new EffectCovarianceUpdate(term, model.priors.mayCollapse(term));
      plan.step(Stage.HYPERPARAMETERS, delta, draw);
      if (plan.centred) {
        continue;
      }
      // The moves cost nothing per level, so a second round pays where there are correlations.
      if (model.normalPatterns > 0 && ExpansionUpdate.movesCorrelations(model, term)) {
        plan.step(Stage.HYPERPARAMETERS, expansion, ExpansionUpdate.scales(model, term));
        plan.step(Stage.HYPERPARAMETERS, delta, draw);
      }
      plan.step(Stage.HYPERPARAMETERS, expansion, ExpansionUpdate.all(model, term));
    }
  }

  @Override
  public List<IntegratedStep.Coordinates> coordinates(ChainState state) {
    return IntStream.range(0, state.delta.length)
        .<IntegratedStep.Coordinates>mapToObj(
            term -> new CholeskyFactor(state.delta[term], state.levelPrecisions[term]))
        .toList();
  }

  /** With several terms, the first index in the names of its values is the term. */
  private static Unknowns delta(Layout layout, int term) {
    int terms = layout.terms().size();
    String name = ParameterArray.ofTerm(DrawLayout.DELTA, terms, term);
    List<String> labels = layout.effectLabels(term);
    return new CovarianceUnknowns(
        name,
        List.of(new Axis(name + "_row", labels), new Axis(name + "_column", labels)),
        ParameterArray.triangleNames(
            terms == 1 ? "Delta[" : "Delta[" + layout.terms().get(term).name() + ",", labels),
        state -> List.of(state.delta[term]));
  }

  /** The density has the determinant of the effects' prior, |K|^(d / 2) |Delta|^(-rank / 2). */
  private record CholeskyFactor(CovarianceParameter delta, LevelPrecision k)
      implements IntegratedStep.Coordinates {
    @Override
    public double[] scales() {
      return IntStream.range(0, delta.dimension())
          .flatMap(row -> IntStream.rangeClosed(0, row).map(column -> row))
          .mapToDouble(delta.current()::referenceScale)
          .toArray();
    }

    @Override
    public void locate(double[] point, int start) {
      delta.current().locate(point, start);
    }

    @Override
    public boolean moveTo(double[] point, int start) {
      return delta.moveTo(point, start);
    }

    @Override
    public double logPrior() {
      CovarianceMatrix matrix = delta.current();
      return matrix.logPriorOfCoordinates()
          + 0.5
              * (matrix.dimension() * k.structure.logDeterminant(k.rho())
                  - k.structure.rank() * matrix.logDeterminant());
    }
  }

  private static final class TermEffects extends Unknowns {
    private final int term;

    TermEffects(Sample sample, int term) {
      super(array(sample, term));
      this.term = term;
    }

    private static ParameterArray array(Sample sample, int term) {
      int terms = sample.terms().size();
      return ParameterArray.extras(
          ParameterArray.ofTerm(DrawLayout.EFFECTS, terms, term),
          new Axis(
              terms == 1 ? "cluster" : ParameterArray.ofTerm("level", terms, term),
              sample.terms().get(term).levels()),
          new Axis(
              ParameterArray.ofTerm("effect", terms, term), sample.layout().effectLabels(term)));
    }

    @Override
    void record(ChainState state, double[] draw, int start) {
      double[][] u = state.realEffects()[term];
      for (int i = 0; i < u.length; i++) {
        for (int level = 0, at = start + i; level < u[i].length; level++, at += u.length) {
          draw[at] = u[i][level];
        }
      }
    }

    @Override
    void load(ChainState state, double[] draw, int start) {
      double[][] u = state.effects.edit()[term];
      for (int i = 0; i < u.length; i++) {
        for (int level = 0, at = start + i; level < u[i].length; level++, at += u.length) {
          u[i][level] = draw[at];
        }
      }
    }

    /**
     * Each sweep of a Gaussian model starts by drawing them afresh, so only a family needs them.
     */
    @Override
    void save(ChainState state, DoubleConsumer saved) {
      if (!state.layout().isGaussian()) {
        super.save(state, saved);
      }
    }

    @Override
    void restore(ChainState state, DoubleBuffer saved) {
      if (!state.layout().isGaussian()) {
        super.restore(state, saved);
      }
    }
  }
}
