package dev.canvass.assessment;

import dev.canvass.posterior.Posterior;
import dev.canvass.table.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The evidence on whether the model fits the sample. */
public record Assessment(LeaveOneOut leaveOneOut, List<PredictiveCheck> checks) {
  public static Assessment of(
      Posterior posterior,
      Refits.Sampling sampling,
      long seed,
      int threads,
      DoubleConsumer progress) {
    return new Assessment(
        LeaveOneOut.of(posterior, sampling, threads, progress),
        PredictiveCheck.all(posterior, seed, threads));
  }

  /** The findings, in a sentence or two each. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>(leaveOneOut.describe());
    List<String> failed =
        checks.stream().filter(PredictiveCheck::isSurprising).map(PredictiveCheck::label).toList();
    lines.add(
        failed.isEmpty()
            ? "The model reproduces the sample in all %d predictive checks."
                .formatted(checks.size())
            : "The model does not reproduce the sample's %s. Compare other transformations or bounds by their elpd."
                .formatted(Spelling.list(failed)));
    return lines;
  }
}
