package dev.canvass.check.residual;

import dev.canvass.check.finding.Evidence;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The probes of one fit. */
final class ProbeList {
  final List<Probe> all = new ArrayList<>();
  private final List<String> responses;

  ProbeList(List<String> responses) {
    this.responses = responses;
  }

  /** The judge is told the response's name. */
  void forEachResponse(
      Function<Residuals, double[]> measure, BiFunction<String, Probe.Measured, Evidence> judge) {
    for (int response = 0; response < responses.size(); response++) {
      String name = responses.get(response);
      all.add(new Probe(response, measure, measured -> judge.apply(name, measured)));
    }
  }
}
