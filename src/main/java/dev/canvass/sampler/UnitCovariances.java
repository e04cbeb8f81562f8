package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The covariance Sigma of the normal residuals of a unit, in each block of outcomes. */
final class UnitCovariances implements Component {
  @Override
  public List<Unknowns> parameters(Layout layout) {
    List<String> components =
        Arrays.stream(layout.outcomesOfBlock(0))
            .mapToObj(i -> layout.panel() ? layout.outcomeLabel(i) : layout.responses().get(i))
            .toList();
    return List.of(
        new CovarianceUnknowns(
            DrawLayout.SIGMA,
            List.of(
                new Axis("Sigma_block", layout.panel() ? List.of("") : layout.periodLabels()),
                new Axis("Sigma_row", components),
                new Axis("Sigma_column", components)),
            IntStream.range(0, layout.blocks())
                .boxed()
                .flatMap(
                    block ->
                        ParameterArray.triangleNames("Sigma[", layout.componentLabels(block))
                            .stream())
                .toList(),
            state -> Arrays.asList(state.sigma)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    if (model.layout.blocks() > 0) {
      plan.startFirst(
          (state, random) -> Arrays.stream(state.sigma).forEach(sigma -> sigma.disperse(random)));
      plan.step(Stage.UNIT_COVARIANCES, "Sigma", UnitCovariances::draw);
    }
  }

  /** Each Sigma given its units' residuals: Nandram's (3.10), on the transformed scale. */
  private static void draw(ChainState state, RandomGenerator random) {
    for (int block = 0; block < state.sigma.length; block++) {
      CovarianceParameter sigma = state.sigma[block];
      double[] scatter = state.residualScatter.draw(block, sigma.current(), random);
      if (!sigma.update(scatter, state.units(block), random)) {
        throw sigma.singular();
      }
    }
  }
}
