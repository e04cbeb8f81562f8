package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Least bulk ESS per second beside Stan, on each reference case of the general model. */
public final class CaseSpeed {
  private static final List<String> CASES =
      List.of(
          "api-counties",
          "melanoma",
          "api-targets",
          "opinion",
          "milk",
          "austria",
          "emilia",
          "diabetes");

  /** MCMCglmm adds a residual to a discrete response, and has no intrinsic or AR(1) terms. */
  private static final List<String> IN_MCMCGLMM = List.of("api-counties", "milk");

  private CaseSpeed() {}

  /** The arguments are cases, or none for all. */
  public static void main(String[] arguments) {
    System.out.println(
        "| Case | Times Stan: default run | Long run | ESS/s: default run | Long run | ESS per"
            + " sweep | Stan's ESS/s | MCMCglmm's |");
    List<Race> races = new ArrayList<>();
    for (String name : arguments.length > 0 ? List.of(arguments) : CASES) {
      Path folder = Needs.shared("cases/" + name);
      Race race =
          new Race(
              Rates.of(folder.resolve("model.toml"), name.equals("opinion") ? 10_000 : 50_000),
              Race.rateOf(Needs.shared("peers/terms.R"), folder));
      races.add(race);
      System.out.printf(
          "| `%s` | %s | %s | %s | %s | %s |%n",
          name,
          Ratios.text(race.byDefault()),
          Ratios.text(race.inLongRun()),
          race.ours().cells(),
          Ratios.text(race.peer()),
          IN_MCMCGLMM.contains(name)
              ? Ratios.text(Race.mcmcglmm(name, folder.resolve("sample.csv"), 10_000))
              : "");
    }
    System.out.printf("| Median (range) | %s |%n", Race.ratios(races));
  }
}
