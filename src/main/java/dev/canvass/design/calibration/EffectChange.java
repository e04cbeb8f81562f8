package dev.canvass.design.calibration;

import dev.canvass.model.posterior.Posterior;
import java.util.random.RandomGenerator;

/** Changes the areas' effects before the fill-in, for something that the model does not know. */
interface EffectChange {
  /** The values are a copy of one draw of the posterior. */
  void applyTo(double[] values, Posterior posterior, int draw, RandomGenerator random);
}
