package dev.canvass.examples;

import dev.canvass.gibbs.Model;
import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** A plug-in model: failures_i ~ Poisson(rate_i), rate_i ~ exponential(b), b ~ gamma(5, 5). */
final class PumpModel implements Model<PumpModel.State> {
  static final class State {
    int[] failures = {};
    double[] rates = {};
    double b;
  }

  static final Update<State> RATES =
      (s, random) -> Arrays.setAll(s.rates, i -> gamma(1 + s.failures[i], 1 + s.b, random));
  static final Update<State> B =
      (s, random) -> s.b = gamma(5 + s.rates.length, 5 + Arrays.stream(s.rates).sum(), random);
  static final Scheme<State> SCHEME = Scheme.of("rates", RATES).then("b", B);

  private final int[] failures;

  PumpModel(int... failures) {
    this.failures = failures;
  }

  @Override
  public State start(RandomGenerator random) {
    State state = new State();
    state.failures = failures.clone();
    state.rates = new double[failures.length];
    state.b = Math.exp(2 * random.nextGaussian());
    return state;
  }

  @Override
  public List<String> parameters() {
    return List.of("b");
  }

  @Override
  public void record(State state, double[] values) {
    values[0] = state.b;
  }

  static double gamma(double shape, double rate, RandomGenerator random) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, shape, 1 / rate).sample();
  }
}
