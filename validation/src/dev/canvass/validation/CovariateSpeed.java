package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Speed with covariates and missing items, on each reference case that R's pan and jomo fit. */
public final class CovariateSpeed {
  private static final int SWEEPS = 50_000;
  private static final String SCRIPT = "validation/r/imputers.R";

  private CovariateSpeed() {}

  public static void main(String[] arguments) {
    System.out.println("| Case | ESS/s: default run | Long run | ESS per sweep | pan's | jomo's |");
    List<Race> pan = new ArrayList<>();
    List<Race> jomo = new ArrayList<>();
    for (String name : List.of("api", "gcse", "corn", "income")) {
      Path model = Needs.shared("cases/" + name + "/model.toml");
      Path sample = model.resolveSibling("sample.csv");
      Rates ours = Rates.of(model, SWEEPS);
      double ofPan = Race.rateOf(SCRIPT, name, sample, "pan", 5000);
      double ofJomo = Race.rateOf(SCRIPT, name, sample, "jomo", 1000);
      pan.add(new Race(ours, ofPan));
      jomo.add(new Race(ours, ofJomo));
      System.out.printf(
          "| `%s` | %s | %s | %s |%n", name, ours.cells(), Ratios.text(ofPan), Ratios.text(ofJomo));
    }
    // Neither peer has censoring, or a Sigma for each occasion.
    System.out.printf(
        "| `care` | %s | | |%n", Rates.of(Needs.shared("cases/care/model.toml"), SWEEPS).cells());
    System.out.printf(
        "%n| Peer | Ratio: default run | Long run |%n| pan | %s |%n| jomo | %s |%n",
        Race.ratios(pan), Race.ratios(jomo));
  }
}
