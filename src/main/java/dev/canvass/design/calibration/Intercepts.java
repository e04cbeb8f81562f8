package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import java.util.List;
import java.util.stream.IntStream;

/** The random intercepts of one term. */
record Intercepts(Sample sample, int term) {
  /** Those of all terms that have them. */
  static List<Intercepts> all(Sample sample) {
    return IntStream.range(0, sample.terms().size())
        .filter(term -> sample.layout().terms().get(term).columns().contains(Layout.INTERCEPT))
        .mapToObj(term -> new Intercepts(sample, term))
        .toList();
  }

  /** Each fitted row's. */
  int[] level() {
    return sample.terms().get(term).level();
  }

  int count() {
    return sample.terms().get(term).count();
  }

  /** The mean of one equation's variance of them, over some draws. */
  double variance(List<SampleAtDraw> draws, int equation) {
    Posterior posterior = draws.get(0).posterior();
    int place = posterior.places().delta(term, effect(equation), effect(equation));
    return draws.stream()
        .mapToDouble(at -> posterior.get(at.draw(), place))
        .average()
        .orElseThrow();
  }

  /** Where one of them is in a draw. */
  int place(Posterior posterior, int level, int equation) {
    return posterior.places().effect(term, level, effect(equation));
  }

  private int effect(int equation) {
    Layout layout = sample.layout();
    return layout.effect(
        term, equation, layout.terms().get(term).columns().indexOf(Layout.INTERCEPT));
  }
}
