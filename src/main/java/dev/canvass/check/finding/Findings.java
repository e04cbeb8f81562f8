package dev.canvass.check.finding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * All checks of a fit, with the worst first. By Bonferroni's inequality a true model fails one in
 * at most 5% of fits: each {@link CheckKind} has its share of that, which its checks divide
 * equally.
 */
public record Findings(List<Check> checks) {
  private static final double FALSE_ALARMS = 0.05;
  private static final int MOST_STATED = 3;
  private static final Set<CheckKind> OF_THE_MEAN =
      Set.of(
          CheckKind.DOMAIN_EFFECT,
          CheckKind.SPATIAL,
          CheckKind.SLOPE,
          CheckKind.CURVE,
          CheckKind.FIXED_TERM);
  private static final Set<CheckKind> OF_THE_SPREAD =
      Set.of(CheckKind.SPREAD_BY_COVARIATE, CheckKind.SPREAD_BY_LEVEL);
  private static final Recommendation NOTHING = new Recommendation("", List.of());
  private static final Recommendation AFTER_CAUSES =
      new Recommendation(
          "This may follow from the other findings, so mend those first.", List.of());
  private static final String FROM_UNITS =
      " That needs a population of units or of cells, and not of covariate means.";

  /** A population that has only its covariates' means cannot take every remedy. */
  public static Findings weigh(List<Evidence> evidence, boolean hasMeans) {
    Map<CheckKind, Long> counts =
        evidence.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.subject().kind(), TreeMap::new, Collectors.counting()));
    double shares = counts.keySet().stream().mapToDouble(kind -> kind.share).sum();
    ToDoubleFunction<Evidence> limit =
        each ->
            FALSE_ALARMS
                * each.subject().kind().share
                / shares
                / counts.getOrDefault(each.subject().kind(), 1L);
    Predicate<Evidence> real = each -> each.pValue() < limit.applyAsDouble(each);
    List<Evidence> departures = worstFirst(evidence.stream().filter(real).toList());
    List<Check> checks = new ArrayList<>();
    for (Evidence each : departures) {
      boolean trivial = each.bearing() == Evidence.Bearing.TRIVIAL;
      Recommendation advised = trivial ? NOTHING : recommend(each, departures);
      boolean needsUnits =
          hasMeans
              && !advised.edits().isEmpty()
              && alike(each, departures).stream().anyMatch(other -> other.remedy().needsUnits());
      checks.add(
          new Check(
              each.subject(),
              each.pValue(),
              limit.applyAsDouble(each),
              trivial ? Check.Grade.NOTED : Check.Grade.FAILED,
              each.finding(),
              advised.words() + (needsUnits ? FROM_UNITS : ""),
              advised.edits()));
    }
    evidence.stream()
        .filter(real.negate())
        .forEach(
            each ->
                checks.add(
                    new Check(
                        each.subject(),
                        each.pValue(),
                        limit.applyAsDouble(each),
                        Check.Grade.PASSED,
                        "",
                        "",
                        List.of())));
    return new Findings(List.copyOf(checks));
  }

  public boolean passed() {
    return checks.stream().allMatch(Check::passed);
  }

  public boolean fails(Subject subject) {
    return checks.stream().anyMatch(each -> !each.passed() && each.subject().equals(subject));
  }

  /** One sentence on all checks. Chains that have not converged get no reassurance. */
  public String headline(boolean converged) {
    long failed = checks.stream().filter(check -> !check.passed()).count();
    if (failed > 0) {
      return "The model fails %d of %d checks, so the estimates may be wrong. Follow the first advice, and fit again."
          .formatted(failed, checks.size());
    }
    return converged
        ? "The model passes all %d checks.".formatted(checks.size())
        : "The model's checks cannot be trusted until the chains converge.";
  }

  /** The failures, from the worst. Those with the same remedy are told together. */
  public List<String> warnings() {
    Map<String, List<Check>> byRemedy =
        checks.stream()
            .filter(check -> !check.passed())
            .collect(Collectors.groupingBy(Check::remedy, LinkedHashMap::new, Collectors.toList()));
    return byRemedy.entrySet().stream()
        .map(group -> state(group.getValue()) + " " + group.getKey())
        .toList();
  }

  /** The first of the {@link #warnings}, since mending it often clears the others. */
  public Optional<String> firstWarning() {
    List<String> all = warnings();
    return all.stream()
        .findFirst()
        .map(first -> all.size() == 1 ? first : first + " See checks.csv for the other failures.");
  }

  /** States the departures that are real but trivial. It is empty if the model fails any check. */
  public Optional<String> note() {
    List<Check> noted =
        checks.stream().filter(check -> check.grade() == Check.Grade.NOTED).toList();
    return noted.isEmpty() || !passed()
        ? Optional.empty()
        : Optional.of("Noted, but unlikely to matter: " + state(noted));
  }

  /** The mean is mended before the spread, which would otherwise take up its misfit and hide it. */
  private static List<Evidence> worstFirst(List<Evidence> departures) {
    double leastOfMean =
        departures.stream()
            .filter(
                each ->
                    each.bearing() == Evidence.Bearing.CAUSE
                        && OF_THE_MEAN.contains(each.subject().kind()))
            .mapToDouble(Evidence::size)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return departures.stream()
        .sorted(
            Comparator.comparing(Evidence::bearing)
                .thenComparingDouble(
                    each ->
                        -(OF_THE_SPREAD.contains(each.subject().kind())
                            ? Math.min(each.size(), Math.nextDown(leastOfMean))
                            : each.size()))
                .thenComparingDouble(each -> -each.size()))
        .toList();
  }

  private static String state(List<Check> some) {
    List<String> findings = some.stream().map(Check::finding).distinct().toList();
    return String.join(" ", findings.subList(0, Math.min(findings.size(), MOST_STATED)))
        + (findings.size() > MOST_STATED
            ? " See checks.csv for %d more.".formatted(findings.size() - MOST_STATED)
            : "");
  }

  private static Recommendation recommend(Evidence failed, List<Evidence> departures) {
    if (failed.bearing() == Evidence.Bearing.SYMPTOM
        && departures.stream().anyMatch(each -> each.bearing() == Evidence.Bearing.CAUSE)) {
      return AFTER_CAUSES;
    }
    List<Evidence> alike = alike(failed, departures);
    return failed
        .remedy()
        .recommend()
        .apply(
            alike.stream()
                .filter(each -> alike.stream().noneMatch(other -> explains(other, each)))
                .flatMap(each -> each.remedy().parts().stream())
                .distinct()
                .toList());
  }

  /** The failures that share a remedy with this one. */
  private static List<Evidence> alike(Evidence failed, List<Evidence> departures) {
    return departures.stream()
        .filter(
            each ->
                each.bearing() != Evidence.Bearing.TRIVIAL
                    && each.remedy().key().equals(failed.remedy().key()))
        .toList();
  }

  /**
   * Whether one part's departure is larger or surer than that of several parts together. The other
   * parts are then not advised.
   */
  private static boolean explains(Evidence part, Evidence whole) {
    return (part.size() > whole.size() || part.pValue() < whole.pValue())
        && whole.remedy().parts().containsAll(part.remedy().parts());
  }
}
