package dev.canvass;

import dev.canvass.data.table.Labels;
import dev.canvass.family.Family;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;

/** A response's family, or a normal one's transformation, bounds and rounding. It is immutable. */
public final class Response {
  final ResponseSettings settings;

  private Response(ResponseSettings settings) {
    this.settings = settings;
  }

  public static Response identity() {
    return new Response(ResponseSettings.of(new Transformation.Identity()));
  }

  public static Response log() {
    return new Response(ResponseSettings.of(new Transformation.Log()));
  }

  public static Response logit() {
    return new Response(ResponseSettings.of(new Transformation.Logit()));
  }

  /** y to a power, which implies a lower bound of 0. */
  public static Response power(double lambda) {
    return new Response(ResponseSettings.power(lambda));
  }

  public static Response boxCox(double lambda) {
    return new Response(ResponseSettings.boxCox(lambda));
  }

  /** Box-Cox with lambda sampled, so that its uncertainty reaches the estimates. */
  public static Response boxCox() {
    return new Response(ResponseSettings.learntBoxCox());
  }

  /** Yes or no, as 1 and 0 or TRUE and FALSE, with a logit link. */
  public static Response binomial() {
    return of(Family.binomial());
  }

  /** A count, with a log link. An exposure goes in the formula, as {@code offset(log(t))}. */
  public static Response poisson() {
    return of(Family.poisson());
  }

  /** A count with a log link, and the variance m + m^2 / size. */
  public static Response negativeBinomial() {
    return of(Family.negativeBinomial());
  }

  /**
   * Any family, such as one of your own. Stored chains open only where it is {@link
   * Family#installed installed}.
   */
  public static Response of(Family family) {
    if (family.name().equals("normal")
        || Family.named(family.name())
            .filter(known -> known.getClass() != family.getClass())
            .isPresent()) {
      throw new InputException(
          "Another family is called \"%s\" already. Give yours a name of its own."
              .formatted(family.name()));
    }
    return new Response(ResponseSettings.PLAIN.withFamily(family));
  }

  /** A binomial response counts the successes among the units that this column gives its row. */
  public Response trials(String column) {
    return new Response(settings.withTrials(column));
  }

  /** A binomial response has two labels, of which this one counts as 1. */
  public Response success(String label) {
    return new Response(settings.withSuccess(label));
  }

  /** The response is an area's direct estimate, whose known standard error this column gives. */
  public Response standardError(String column) {
    return new Response(settings.withError(new SamplingError(Labels.tidy(column), false)));
  }

  /** The same, with a column of the standard errors' squares. */
  public Response variance(String column) {
    return new Response(settings.withError(new SamplingError(Labels.tidy(column), true)));
  }

  /** Adds an amount to y before the transformation. */
  public Response shift(double amount) {
    return new Response(settings.withShift(amount));
  }

  /** Bounds on the original scale, which may be infinite. A value on one is censored. */
  public Response bounds(double lower, double upper) {
    return new Response(settings.withBounds(lower, upper));
  }

  /** The values are rounded: each lies within half a step of the true one. */
  public Response step(double step) {
    return new Response(settings.withStep(step));
  }

  /** Nandram's way with the bounds: fit as if there were none, and redraw values beyond them. */
  public Response truncated() {
    return new Response(settings.withTruncation(true));
  }
}
