package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.sampler.Plan.Stage;
import java.util.List;

/** The Box-Cox lambda of each response that has it sampled. */
final class LearntScales implements Component {
  @Override
  public List<Unknowns> parameters(Layout layout) {
    List<Integer> learnt = layout.learntResponses();
    return List.of(
        Unknowns.of(
            ParameterArray.vector(
                DrawLayout.LAMBDA,
                "lambda",
                Axis.of(
                    "box_cox_response", learnt.size(), i -> layout.responses().get(learnt.get(i)))),
            (state, i) -> state.responses.lambda(learnt.get(i)),
            (state, i, lambda) -> state.responses.setLambda(learnt.get(i), lambda)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    for (int response : model.layout.learntResponses()) {
      double least = model.sample.scales().get(response).leastLambda();
      plan.start(
          (state, random) -> {
            double lambda = state.responses.lambda(response) + random.nextDouble() - 0.5;
            state.responses.setLambda(
                response, Math.min(least + Math.abs(lambda - least), ResponseScale.LARGEST_LAMBDA));
          });
      plan.step(
          Stage.SHAPE_OF_RESIDUALS,
          "lambda " + model.layout.responses().get(response),
          new LambdaUpdate(response));
    }
  }
}
