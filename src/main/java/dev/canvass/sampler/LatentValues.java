package dev.canvass.sampler;

import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.Plan.Stage;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The latent normal values behind the censored and the rounded ones. */
final class LatentValues implements Component {
  @Override
  public List<Unknowns> extras(Sample sample) {
    long[] items = sample.latentItems();
    List<String> responses = sample.layout().responses();
    int p = responses.size();
    Axis axis =
        Axis.of(
            "censored",
            items.length,
            i ->
                responses.get((int) (items[i] % p))
                    + ":"
                    + sample.rowNumber()[(int) (items[i] / p)]);
    return List.of(new Latents(ParameterArray.extras(DrawLayout.LATENT, axis)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    if (model.places.latentItems() > 0) {
      plan.step(Stage.LATENT_VALUES, "censored values", new CensoredValuesUpdate());
    }
  }

  /** A chain holds them among its {@link WorkingResponses}, which a checkpoint takes whole. */
  private static final class Latents extends Unknowns {
    Latents(ParameterArray array) {
      super(array);
    }

    @Override
    void record(ChainState state, double[] draw, int start) {
      state.responses.recordLatents(state.model.places, draw);
    }

    @Override
    void load(ChainState state, double[] draw, int start) {
      state.responses.loadLatents(state.model.places, draw);
    }

    @Override
    void save(ChainState state, DoubleConsumer saved) {
      state.responses.save(saved);
    }

    @Override
    void restore(ChainState state, DoubleBuffer saved) {
      state.responses.restore(saved);
    }
  }
}
