package dev.canvass.check.residual;

import dev.canvass.check.finding.Evidence;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The probes of one fit. */
final class ProbeList {
  final List<Probe> all = new ArrayList<>();
  private final Layout layout;
  private final double[] sizeFactors;

  /** The weights are {@code [response][row]}. */
  ProbeList(Sample sample, double[][] weights) {
    this.layout = sample.layout();
    this.sizeFactors = new double[weights.length];
    Arrays.setAll(
        sizeFactors,
        r ->
            !layout.hasResidual(r)
                ? Math.max(1, sample.observedRows(r).count() / Arrays.stream(weights[r]).sum())
                : 1);
  }

  /**
   * What turns a share of a row's variance into a size. A yes or no is mostly noise, so a slight
   * share of it can be a large change of the odds. There the size is a variance of eta.
   */
  double sizeFactor(int response) {
    return sizeFactors[response];
  }

  /** The judge is told the response's name. */
  void forEachResponse(
      Function<ResponseResiduals, double[]> measure,
      BiFunction<String, Probe.Measured, Evidence> judge) {
    forEach(response -> true, measure, judge);
  }

  void forEachNormalResponse(
      Function<ResponseResiduals, double[]> measure,
      BiFunction<String, Probe.Measured, Evidence> judge) {
    forEach(response -> layout.hasResidual(response), measure, judge);
  }

  private void forEach(
      IntPredicate wanted,
      Function<ResponseResiduals, double[]> measure,
      BiFunction<String, Probe.Measured, Evidence> judge) {
    IntStream.range(0, sizeFactors.length)
        .filter(wanted)
        .forEach(
            response ->
                all.add(
                    new Probe(
                        response,
                        measure,
                        measured -> judge.apply(layout.responses().get(response), measured))));
  }
}
