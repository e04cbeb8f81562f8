package dev.canvass.cli;

import dev.canvass.Multilevel;
import dev.canvass.input.InputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The prior of a Bayes modal fit. */
final class PriorOptions {
  private static final double CORRELATION_SD = 0.25;
  private static final Pattern PAIR = Pattern.compile("([^,|]+),([^|]+)(\\|.+)");

  @Option(
      names = "--wishart-df",
      paramLabel = "NU",
      description = "The Wishart's degrees of freedom. Default: each term's dimension plus 2.")
  private @Nullable Double degreesOfFreedom;

  @Option(
      names = "--wishart-scale",
      paramLabel = "S",
      description = "The Wishart's scale matrix is S times the identity. Default: infinite.")
  private @Nullable Double scale;

  @Option(
      names = "--prior-sd",
      paramLabel = "TERM|GROUP=SD",
      description = "A plausible standard deviation, as in \"x|school=0.5\". Adds gamma(2, 2/SD).")
  private Map<String, Double> deviations = new LinkedHashMap<>();

  @Option(
      names = "--prior-correlation",
      paramLabel = "A,B|GROUP=R",
      description =
          "A plausible correlation, as in \"(Intercept),x|school=0.3\". Adds a normal density.")
  private Map<String, Double> correlations = new LinkedHashMap<>();

  @Option(
      names = "--prior-correlation-sd",
      paramLabel = "TAU",
      description = "That density's standard deviation. Default: " + CORRELATION_SD + ".")
  private @Nullable Double correlationSd;

  void applyTo(Multilevel model) {
    if (degreesOfFreedom != null) {
      model.wishartDegreesOfFreedom(degreesOfFreedom);
    }
    if (scale != null) {
      model.wishartScale(scale);
    }
    if (correlationSd != null && correlations.isEmpty()) {
      throw new InputException(
          "--prior-correlation-sd needs --prior-correlation. Add it, or remove both.");
    }
    deviations.forEach(model::priorSd);
    correlations.forEach(
        (name, plausible) -> {
          Matcher pair = PAIR.matcher(name);
          if (!pair.matches()) {
            throw new InputException(
                "\"%s\" does not name a correlation. Write it as in \"(Intercept),x|school=0.3\"."
                    .formatted(name));
          }
          model.priorCorrelation(
              pair.group(1) + pair.group(3),
              pair.group(2) + pair.group(3),
              plausible,
              Objects.requireNonNullElse(correlationSd, CORRELATION_SD));
        });
  }
}
