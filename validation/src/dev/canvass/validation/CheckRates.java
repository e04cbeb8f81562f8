package dev.canvass.validation;

import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.family.Family;
import dev.canvass.support.Fault;
import dev.canvass.support.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How often the checks fail a true model, and how often they find and name a planted fault. */
public final class CheckRates {
  private CheckRates() {}

  /** One fit's checks, and the share of its 95% intervals that hold the truth. */
  private record Outcome(List<ModelCheck> checks, double coverage) {
    boolean fails() {
      return !checks.get(0).passed();
    }
  }

  /**
   * The arguments, if any, are the numbers of samples for each true shape and for each fault, and
   * then "discrete" for those responses alone, or "adaptive" for fits of the default model.
   */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    int planted = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 100;
    boolean discrete = List.of(arguments).contains("discrete");
    boolean adaptive = List.of(arguments).contains("adaptive");
    if (!discrete) {
      falseAlarms(trueModels(), samples, adaptive);
    }
    falseAlarms(trueDiscreteModels(), samples, adaptive);
    if (adaptive) {
      mending(planted);
    } else {
      power(planted, discrete ? List.of(Fault.values()).indexOf(Fault.OVERDISPERSION) : 0);
    }
  }

  private static Map<String, Consumer<Scenario>> trueModels() {
    Map<String, Consumer<Scenario>> shapes = new LinkedHashMap<>();
    shapes.put("Covariates, 400 units in 40 areas", s -> {});
    shapes.put(
        "50 units in 10 areas",
        s -> {
          s.formula = "y ~ x + z + (1 | area)";
          s.sampledAreas = 10;
          s.perArea = 5;
          s.y = u -> u.mean() - 0.3 * u.kind + u.error();
        });
    shapes.put(
        "3,000 units in 15 areas that do not differ",
        s -> {
          s.areas = 18;
          s.regions = 3;
          s.sampledAreas = 15;
          s.perArea = 200;
          s.areaSd = 0;
        });
    shapes.put(
        "Two units to an area, unlinked, selected by z",
        s -> {
          s.areas = 400;
          s.sampledAreas = 200;
          s.perArea = 2;
          s.areaSd = 1.5;
          s.linked = false;
          s.selection = (u, y) -> Math.sqrt(u.z);
        });
    shapes.put(
        "Nested terms and a slope",
        s -> {
          s.formula = "y ~ x + z + kind + (1 | region) + (1 + x | area)";
          s.y =
              u ->
                  u.mean()
                      + 0.5 * u.normal("region", u.region())
                      + 0.4 * u.normal("slope", u.area) * u.x
                      + u.error();
        });
    shapes.put(
        "A panel of two responses, with missing items",
        s -> {
          s.formula = "cbind(y, w) ~ x + z + kind + (1 | area)";
          s.occasions = 2;
          s.panel = true;
          s.perArea = 6;
          s.y =
              u ->
                  u.mean()
                      + 0.3 * u.normal("year" + u.occasion, u.area)
                      + 0.8 * u.normal("unit", u.id)
                      + 0.6 * u.error();
          s.w =
              (u, y) ->
                  u.uniform() < 0.2
                      ? Double.NaN
                      : 5 + 0.5 * y + 0.4 * u.normal("w" + u.occasion, u.area) + u.error();
        });
    shapes.put(
        "Three occasions that share their effects",
        s -> {
          s.formula = "y ~ x + z + kind + factor(year) + (1 | area) + (1 | area:year)";
          s.occasions = 3;
          s.perArea = 4;
          s.y = u -> u.mean() + 0.3 * u.normal("year" + u.occasion, u.area) + u.error();
          s.settings = survey -> survey.perOccasion(false);
        });
    shapes.put(
        "Censored at both ends",
        s -> {
          s.y = u -> Math.min(Math.max(u.mean() + u.error(), 9), 12);
          s.settings = survey -> survey.response("y", Response.identity().bounds(9, 12));
        });
    shapes.put(
        "Log-normal, with a Gini coefficient",
        s -> {
          s.y = u -> 9.5 * Math.exp(0.7 * (u.mean() + u.error() - 9.5));
          s.settings =
              survey -> survey.response("y", Response.log()).estimate(Statistic.gini().by("area"));
        });
    shapes.put(
        "Box-Cox",
        s -> {
          s.y = u -> Math.pow(u.mean() + u.error() - 3, 2) / 4;
          s.settings = survey -> survey.response("y", Response.boxCox());
        });
    shapes.put(
        "A spread and a step",
        s -> {
          s.y =
              u ->
                  Math.rint(
                      u.mean() + Math.exp(0.25 * u.x) * u.error() / u.rootMeanSquare("v", 10));
          s.settings =
              survey ->
                  survey.spread("~ x + (1 | area)").response("y", Response.identity().step(1));
        });
    shapes.put(
        "Two responses with a spread by area, five units to an area",
        s -> {
          s.formula = "cbind(y, w) ~ x + z + kind + (1 | area)";
          s.areas = 200;
          s.sampledAreas = 150;
          s.perArea = 5;
          s.y = u -> u.mean() + u.error() / u.rootMeanSquare("v", 6);
          s.w =
              (u, y) ->
                  0.5 * y + 0.4 * u.normal("w", u.area) + u.error() / u.rootMeanSquare("v", 6);
          s.settings = survey -> survey.spread("~ (1 | area)");
        });
    shapes.put(
        "A few coarse steps",
        s -> {
          s.y = u -> 2 * Math.rint((u.mean() + u.error()) / 2);
          s.settings = survey -> survey.response("y", Response.identity().step(2));
        });
    return shapes;
  }

  private static Map<String, Consumer<Scenario>> trueDiscreteModels() {
    Map<String, Consumer<Scenario>> shapes = new LinkedHashMap<>();
    shapes.put("Yes or no", s -> s.counts(Family.binomial(), Scenario.Unit::eta));
    shapes.put(
        "A 3% outcome among 2,000 units",
        s -> {
          s.perArea = 50;
          s.counts(Family.binomial(), u -> u.eta() - 4.2);
        });
    shapes.put(
        "Yes or no, two units to an area",
        s -> {
          s.areas = 400;
          s.sampledAreas = 200;
          s.perArea = 2;
          s.areaSd = 1.5;
          s.counts(Family.binomial(), Scenario.Unit::eta);
        });
    shapes.put(
        "Large Poisson counts with an offset",
        s -> {
          s.formula = "y ~ x + kind + offset(log(z)) + (1 | area)";
          s.perArea = 3;
          s.counts(Family.poisson(), u -> 4 + u.eta() - 0.1 * u.z + Math.log(u.z));
        });
    shapes.put("Small Poisson counts", s -> s.counts(Family.poisson(), u -> u.eta() - 1.5));
    shapes.put("Negative binomial", s -> s.counts(Family.negativeBinomial(), Scenario.Unit::eta));
    shapes.put(
        "A binary and a normal response, with missing items",
        s -> {
          s.formula = "cbind(y, w) ~ x + z + kind + (1 | area)";
          s.counts(Family.binomial(), Scenario.Unit::eta);
          s.w =
              (u, y) ->
                  u.uniform() < 0.2
                      ? Double.NaN
                      : u.mean() + 0.4 * u.normal("w", u.area) + u.error();
        });
    return shapes;
  }

  private static void falseAlarms(
      Map<String, Consumer<Scenario>> models, int samples, boolean adaptive) {
    System.out.println("| True model | Checks | Fits that fail one | By kind |");
    List<Outcome> all = new ArrayList<>();
    models.forEach(
        (name, shape) -> {
          List<Outcome> fits = fits(shape, all.size(), samples, adaptive);
          all.addAll(fits);
          printFalseAlarms(name, fits);
        });
    printFalseAlarms("All " + all.size(), all);
  }

  private static void printFalseAlarms(String name, List<Outcome> fits) {
    System.out.printf(
        "| %s | %.0f | %s | %s |%n",
        name,
        fits.stream().mapToInt(fit -> fit.checks.size()).average().orElse(0),
        share(fits, Outcome::fails),
        firstFailures(fits));
  }

  private static void power(int samples, int skipped) {
    System.out.printf(
        "%n| Fault | Its check fails | Some check fails | The first advice is right | First by kind"
            + " |%n");
    for (Fault fault : Arrays.stream(Fault.values()).skip(skipped).toList()) {
      List<Outcome> fits = fits(fault.plant, firstSeed(fault, samples), samples, false);
      System.out.printf(
          "| %s | %s | %s | %s | %s |%n",
          fault,
          share(fits, fit -> fault.isFoundBy(fit.checks)),
          share(fits, Outcome::fails),
          share(fits, fit -> fault.isMendedBy(fit.checks.get(0))),
          firstFailures(fits));
    }
  }

  /** A fault is mended if the intervals hold in spite of it. Otherwise some check must fail. */
  private static void mending(int samples) {
    System.out.printf(
        "%n| Fault | Some check fails | Intervals cover | Where none fails | First by kind |%n");
    for (Fault fault : Fault.values()) {
      List<Outcome> fits = fits(fault.plant, firstSeed(fault, samples), samples, true);
      System.out.printf(
          "| %s | %s | %s | %s | %s |%n",
          fault,
          share(fits, Outcome::fails),
          coverage(fits.stream()),
          coverage(fits.stream().filter(fit -> !fit.fails())),
          firstFailures(fits));
    }
  }

  private static int firstSeed(Fault fault, int samples) {
    return 1_000_000 + List.of(Fault.values()).indexOf(fault) * samples;
  }

  private static List<Outcome> fits(
      Consumer<Scenario> shape, int firstSeed, int samples, boolean adaptive) {
    return IntStream.range(firstSeed, firstSeed + samples)
        .parallel()
        .mapToObj(
            seed -> {
              Scenario scenario = new Scenario(seed, shape.andThen(s -> s.adaptive = adaptive));
              Survey survey = scenario.survey().draws(250).seed(seed).threads(1);
              // An adaptive fit's sweeps cost more, so it gets fewer.
              SurveyFit fit =
                  (adaptive ? survey.chains(1).warmup(100).thin(1) : survey.chains(2).warmup(200))
                      .fit();
              return new Outcome(fit.checks(), scenario.coverage(fit));
            })
        .toList();
  }

  private static String share(List<Outcome> fits, Predicate<Outcome> counts) {
    return "%.1f%%".formatted(100.0 * fits.stream().filter(counts).count() / fits.size());
  }

  private static String coverage(Stream<Outcome> fits) {
    OptionalDouble mean = fits.mapToDouble(Outcome::coverage).average();
    return mean.isPresent() ? "%.1f%%".formatted(100 * mean.getAsDouble()) : "";
  }

  private static Map<String, Long> firstFailures(List<Outcome> fits) {
    return fits.stream()
        .filter(Outcome::fails)
        .map(fit -> fit.checks.get(0))
        .collect(Collectors.groupingBy(ModelCheck::check, TreeMap::new, Collectors.counting()));
  }
}
