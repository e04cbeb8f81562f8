package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Least bulk ESS per second beside Stan and MCMCglmm, on new samples of two cases' designs. */
public final class SamplerSpeed {
  private static final int SAMPLES = 5;
  private static final int SWEEPS = 50_000;
  private static final String NESTED = "nested";

  private SamplerSpeed() {}

  /**
   * An argument is a number of copies of care-plain's clusters, or "nested" for api-counties.
   * "jags" times JAGS on care-plain itself.
   */
  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "| Design | Times Stan: default run | Long run | Times MCMCglmm: default run | Long run |"
            + " ESS/s: default run | Long run | Stan | MCMCglmm |");
    for (String design :
        arguments.length > 0 ? arguments : new String[] {"1", "10", "100", NESTED}) {
      if (design.equals("jags")) {
        System.out.printf(
            "JAGS on care-plain: %.1f ESS/s%n",
            Race.rateOf(
                Needs.shared("peers/race.R"), Needs.shared("cases/care-plain/sample.csv"), "jags"));
      } else {
        race(design);
      }
    }
  }

  private static void race(String design) throws IOException {
    boolean nested = design.equals(NESTED);
    String name = nested ? "api-counties" : "care-plain";
    int copies = nested ? 1 : Integer.parseInt(design);
    SimulatedSamples samples = new SimulatedSamples(name);
    Path folder = ColdRun.scratch("sampler-speed-" + design);
    for (String file : List.of("model.toml", "frame.csv")) {
      Files.write(
          folder.resolve(file), Files.readAllBytes(Needs.shared("cases/" + name + "/" + file)));
    }
    Path sample = folder.resolve("sample.csv");
    List<Race> stan = new ArrayList<>();
    List<Race> mcmcglmm = new ArrayList<>();
    for (int seed = 1; seed <= SAMPLES; seed++) {
      (nested ? samples.draw(seed) : samples.draw(seed, "facility", copies)).write(sample);
      Rates ours = Rates.of(folder.resolve("model.toml"), SWEEPS);
      stan.add(
          new Race(
              ours,
              nested
                  ? Race.rateOf(Needs.shared("peers/terms.R"), folder)
                  : Race.rateOf(Needs.shared("peers/race.R"), sample, "stan")));
      // With more copies it would need hours to get an ESS that can be measured.
      mcmcglmm.add(
          new Race(
              ours,
              copies > 10 ? Double.NaN : Race.mcmcglmm(name, sample, copies > 1 ? 1000 : 3000)));
    }
    System.out.printf(
        "| %s | %s | %s | %s | %s | %s | %s |%n",
        design,
        Race.ratios(stan),
        Race.ratios(mcmcglmm),
        Ratios.of(stan, race -> race.ours().byDefault()),
        Ratios.of(stan, race -> race.ours().inLongRun()),
        Ratios.of(stan, Race::peer),
        Ratios.of(mcmcglmm, Race::peer));
  }
}
