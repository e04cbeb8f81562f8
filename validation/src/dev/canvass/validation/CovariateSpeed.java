package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.List;

/** Mixing and speed with covariates, censoring and missing items, beside R's pan and jomo. */
public final class CovariateSpeed {
  private static final int SWEEPS = 100_000;

  private CovariateSpeed() {}

  public static void main(String[] arguments) {
    System.out.println("| Case | ESS per sweep | ESS/s | pan | Ratio | jomo | Ratio |");
    for (String name : List.of("api", "gcse", "income", "care")) {
      Path folder = Needs.shared("cases/" + name);
      ColdRun run =
          ColdRun.fit(
              ColdRun.ONE_CORE,
              folder.resolve("model.toml"),
              "--parameters-only",
              "--thin",
              1,
              "--draws",
              SWEEPS);
      System.out.printf(
          "| %s | %.2f | %,.0f |", name, run.leastEss() / (4 * SWEEPS), run.essPerSecond());
      // Neither peer has censoring, or a Sigma for each occasion.
      for (String peer : name.equals("care") ? List.<String>of() : List.of("pan", "jomo")) {
        double rate =
            ColdRun.peerRate(
                "validation/r/imputers.R",
                name,
                folder.resolve("sample.csv"),
                peer,
                peer.equals("pan") ? 10_000 : 2000);
        System.out.printf(" %,.0f | %.1f |", rate, run.essPerSecond() / rate);
      }
      System.out.println();
    }
  }
}
