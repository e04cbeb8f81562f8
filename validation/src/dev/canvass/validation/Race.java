package dev.canvass.validation;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Our rates on one data set, and a peer's ESS per second.
 *
 * @param peer NaN if it does not run
 */
record Race(Rates ours, double peer) {
  double byDefault() {
    return ours.byDefault() / peer;
  }

  double inLongRun() {
    return ours.inLongRun() / peer;
  }

  /** Two cells of a table: the ratios in default runs, and in long ones. */
  static String ratios(List<Race> races) {
    return Ratios.of(races, Race::byDefault) + " | " + Ratios.of(races, Race::inLongRun);
  }

  /** The figure that an R script prints after "ESS/s", on one core. */
  static double rateOf(Object... script) {
    return rateIn("Rscript", script);
  }

  /** MCMCGLMM_RSCRIPT names the Rscript that has the package, if the usual one has not. */
  static double mcmcglmm(String design, Path sample, int sweeps) {
    return rateIn(
        Objects.requireNonNullElse(System.getenv("MCMCGLMM_RSCRIPT"), "Rscript"),
        "validation/r/mcmcglmm.R",
        design,
        sample,
        sweeps);
  }

  private static double rateIn(String rscript, Object... script) {
    String text =
        ColdRun.output(
            Stream.of(ColdRun.ONE_CORE.stream(), Stream.of(rscript), Stream.of(script))
                .flatMap(words -> words.map(Object::toString))
                .toList());
    Matcher found =
        Pattern.compile("least ESS ([0-9]+)\\b.* ([0-9.]+) s, ESS/s ([0-9.]+)").matcher(text);
    if (!found.find()) {
      throw new IllegalStateException(text);
    }
    double rate = Double.parseDouble(found.group(3));
    // A small rate is printed with too few digits.
    return rate < 10
        ? Double.parseDouble(found.group(1)) / Double.parseDouble(found.group(2))
        : rate;
  }
}
