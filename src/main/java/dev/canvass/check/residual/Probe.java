package dev.canvass.check.residual;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Tail;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.function.Function;

/**
 * One test of one response's residuals.
 *
 * @param measure gives the test's statistic, and then whatever else the judge needs
 */
record Probe(
    int response,
    Function<ResponseResiduals, double[]> measure,
    Function<Measured, Evidence> judge) {
  /**
   * The measures of the sample, and those of the replicates as {@code [replicate][measure]}.
   *
   * @param sizeFactor see {@link ProbeList#sizeFactor}
   */
  record Measured(double[] observed, double[][] replicated, double sizeFactor) {
    double upperTail() {
      return Tail.upper(observed[0], replicates(0));
    }

    double upperTailOfChiSquare(int measure, int degrees) {
      return Tail.ofChiSquare(observed[measure], replicates(measure), degrees);
    }

    double upperTailOfNormal() {
      return Tail.ofNormal(observed[0], replicates(0));
    }

    double twoSidedTail() {
      return Tail.twoSided(observed[0], replicates(0));
    }

    double expected(int measure) {
      return Moments.mean(replicates(measure));
    }

    double excess(int measure) {
      return observed[measure] - expected(measure);
    }

    private double[] replicates(int measure) {
      return Arrays.stream(replicated).mapToDouble(each -> each[measure]).toArray();
    }
  }
}
