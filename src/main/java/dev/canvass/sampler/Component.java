package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import java.util.List;

/**
 * A part of the survey model. It declares its arrays of unknowns, their starts and their updates,
 * and the draws' layout, the scheme, the checkpoints and chains.h5 follow from that. A component
 * holds no state, and declares empty arrays and no steps where a model lacks its part.
 */
interface Component {
  /** The arrays that are summarised and checked for convergence. */
  default List<Unknowns> parameters(Layout layout) {
    return List.of();
  }

  /** The arrays that grow with the sample. */
  default List<Unknowns> extras(Sample sample) {
    return List.of();
  }

  /** Adds its starts, its steps and any pilot run. */
  void plan(SurveyModel model, Plan plan);

  /** Its hyperparameters in one chain, for the {@link IntegratedStep} to move. */
  default List<IntegratedStep.Coordinates> coordinates(ChainState state) {
    return List.of();
  }
}
