package dev.canvass.validation;

import java.nio.file.Path;
import java.util.List;

/**
 * Our least bulk ESS per second of sampling on one core, in new JVMs, and so with the JIT compiler.
 *
 * @param byDefault the median of three default runs
 * @param perSweep the ESS per sweep of the long run
 */
record Rates(double byDefault, double inLongRun, double perSweep) {
  private static final int CHAINS = 4;

  /** The long run has so many sweeps in each chain. */
  static Rates of(Path model, int sweeps) {
    Ratios brief =
        Ratios.of(
            List.of(1, 2, 3),
            seed ->
                ColdRun.asWritten(ColdRun.ONE_CORE, model, "--parameters-only", "--seed", seed)
                    .essPerSecond());
    ColdRun run =
        ColdRun.asWritten(
            ColdRun.ONE_CORE, model, "--parameters-only", "--thin", 1, "--draws", sweeps);
    return new Rates(brief.median(), run.essPerSecond(), run.leastEss() / (CHAINS * sweeps));
  }

  /** Three cells of a table. */
  String cells() {
    return "%s | %s | %.2f".formatted(Ratios.text(byDefault), Ratios.text(inLongRun), perSweep);
  }
}
