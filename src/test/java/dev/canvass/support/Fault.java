package dev.canvass.support;

import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.family.Family;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A fault to plant in a {@link Scenario}, the check that should find it, and its right advice. */
public enum Fault {
  SLOPE(
      "slope",
      "(1 + x | area)",
      s -> s.y = u -> u.mean() + 0.45 * u.normal("slope", u.area) * u.x + u.error()),
  DOMAIN_EFFECT(
      "domain-effect",
      "+ (1 | region)",
      s -> s.y = u -> u.mean() + 0.8 * u.normal("region", u.region()) + u.error()),
  CURVE("curve", "ns(x, knots", s -> s.y = u -> u.mean() + 0.2 * u.x * u.x + u.error()),
  INTERACTION("fixed-term", "+ x:kind", s -> s.y = u -> u.mean() + 0.35 * u.kind * u.x + u.error()),
  NO_INTERCEPT(
      "fixed-term",
      "Take the 0",
      s -> {
        s.formula = "y ~ 0 + x + z + (1 | area)";
        s.y = u -> u.mean() - 0.3 * u.kind + u.error();
      }),
  NO_OCCASIONS(
      "fixed-term",
      "+ factor(year)",
      s -> {
        s.occasions = 2;
        s.perArea = 5;
        s.y = u -> u.mean() + 0.5 * u.occasion + u.error();
        s.settings = survey -> survey.perOccasion(false);
      }),
  SPREAD_WITH_A_COVARIATE(
      "spread-by-covariate",
      "formula = \"~ x",
      s -> s.y = u -> u.mean() + Math.exp(0.25 * u.x) * u.error()),
  SPREAD_WITH_A_SKEWED_COVARIATE(
      "spread-by-covariate",
      "formula = \"~ z",
      s -> s.y = u -> u.mean() + Math.sqrt(u.z) * u.error()),
  SPREAD_BY_LEVEL(
      "spread-by-level",
      "~ (1 | area)",
      s -> s.y = u -> u.mean() + Math.exp(0.4 * u.normal("spread", u.area)) * u.error()),
  WRONG_TRANSFORMATION(
      "transformation",
      "transform = \"log\"",
      s -> s.y = u -> 9.5 * Math.exp(0.3 * (u.mean() + u.error() - 9.5))),
  ROUNDING("rounding", "step = 0.5", s -> s.y = u -> Math.rint(2 * (u.mean() + u.error())) / 2),
  TIES_AT_THE_THRESHOLD(
      "ties",
      "lies between values",
      s ->
          s.y =
              u -> {
                double y = u.mean() + u.error();
                return Math.abs(y - s.threshold) < 0.25 ? s.threshold : y;
              }),
  TIES_AT_A_FLOOR(
      "ties", "bounds = [8.5, inf]", s -> s.y = u -> Math.max(u.mean() + u.error(), 8.5)),
  SHORT_SCALE(
      "ties",
      "bounds = [",
      s -> {
        s.y = u -> Math.max(9, Math.min(13, Math.rint(u.mean() + u.error())));
        s.settings = survey -> survey.response("y", Response.identity().step(1));
      }),
  OUTLYING_LEVEL(
      "effect-shape",
      "I(area == \"A7\")",
      s -> {
        s.sampledAreas = s.areas;
        s.y = u -> u.mean() + (u.area == 7 ? 4 : 0) + u.error();
      }),
  TWO_KINDS_OF_LEVEL(
      "effect-shape",
      "tells the levels of area apart",
      s -> s.y = u -> u.mean() + 2 * Math.signum(u.normal("sign", u.area)) + u.error()),
  LONG_TAILS(
      "residual-shape",
      "residuals.csv|Look up that row",
      s -> s.y = u -> u.mean() + (u.uniform() < 0.1 ? 3 : 1) * u.error()),
  MISTYPED_VALUE(
      "outliers",
      "Look up that row",
      s -> {
        s.y = u -> u.mean() + u.error() + (u.id == 0 ? 8 : 0);
        s.sampledAreas = s.areas;
      }),
  INFORMATIVE_SELECTION(
      "design",
      "the weights come from",
      s -> s.selection = (u, y) -> Math.exp(0.3 * (y - u.mean()))),
  SHAPE_BY_LEVEL(
      "agreement",
      "prefer the direct estimates",
      s -> {
        s.perArea = 30;
        s.threshold = 9.3;
        // Half the areas have errors with two peaks, and the same mean size as the normal ones.
        s.y =
            u ->
                10
                    + (u.area % 2 == 0
                        ? u.error()
                        : 0.8 * Math.signum(u.error()) + 0.05 * u.error());
      }),
  OTHER_UNITS(
      "covariate",
      "units and coding",
      s -> {
        s.linked = false;
        s.census = columns -> columns.with("z", row -> 1.5 * columns.number("z", row));
      }),
  CODE_FOR_UNKNOWN(
      "covariate",
      "looks like a code",
      s -> {
        s.linked = false;
        s.census =
            columns -> columns.with("z", row -> row % 200 == 0 ? 999 : columns.number("z", row));
      }),
  OTHER_CODING(
      "covariate",
      "units and coding",
      s -> {
        s.linked = false;
        s.census =
            columns ->
                columns.with(
                    "kind",
                    row -> Map.of("a", "b", "b", "a", "c", "c").get(columns.text("kind", row)));
      }),
  OVERDISPERSION(
      "dispersion",
      "negative-binomial",
      s -> {
        s.counts(Family.poisson(), Scenario.Unit::eta);
        s.y = u -> u.count(Family.negativeBinomial(), 1, u.eta() + 0.5);
      }),
  EXCESS_ZEROS(
      "zeros",
      "whether there is any",
      s -> {
        s.counts(Family.negativeBinomial(), Scenario.Unit::eta);
        s.y = u -> u.uniform() < 0.2 ? 0 : u.count(Family.poisson(), 1, 2 + u.eta() / 2);
      }),
  WRONG_EXPOSURE(
      "calibration",
      "frees its slope",
      s -> {
        s.formula = "y ~ x + kind + offset(log(z)) + (1 | area)";
        s.counts(Family.poisson(), u -> u.eta() - 0.1 * u.z + 0.6 * Math.log(u.z));
      }),
  DOMAIN_EFFECT_ON_A_SHARE(
      "domain-effect",
      "+ (1 | region)",
      s -> {
        s.perArea = 25;
        s.counts(Family.binomial(), u -> u.eta() - 2 + u.normal("region", u.region()));
      }),
  CURVE_OF_A_SHARE(
      "curve",
      "ns(x, knots",
      s -> {
        s.perArea = 25;
        s.counts(Family.binomial(), u -> u.eta() - 1 + 0.3 * u.x * u.x);
      });

  public final String check;
  private final String advice;

  // Set once, and never changed.
  @SuppressWarnings("ImmutableEnumChecker")
  public final Consumer<Scenario> plant;

  Fault(String check, String advice, Consumer<Scenario> plant) {
    this.check = check;
    this.advice = advice;
    this.plant = plant;
  }

  public boolean isFoundBy(List<ModelCheck> checks) {
    return checks.stream().anyMatch(each -> each.check().equals(check) && !each.passed());
  }

  public boolean isMendedBy(ModelCheck first) {
    return !first.passed()
        && (this == LONG_TAILS
            ? Pattern.compile(advice).matcher(first.advice()).find()
            : first.advice().contains(advice));
  }
}
