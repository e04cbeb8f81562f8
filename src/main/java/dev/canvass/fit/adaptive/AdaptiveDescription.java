package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Spelling;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.calibration.FillInCalibration;
import dev.canvass.formula.Rewriting;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.Additions;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.SampleTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Says what an adaptive fit has added, and how much of it the data support. */
public record AdaptiveDescription(SampleTable table) {
  /** The parts that the model has beyond the written ones, if it has any. */
  public Optional<String> added() {
    Additions additions = table.additions();
    AddedColumns columns = additions.columns();
    String areas = Rewriting.grouping(columns.areas());
    List<String> parts = new ArrayList<>();
    table.sample().scales().stream()
        .filter(scale -> additions.scales().containsKey(scale.name()))
        .forEach(
            scale ->
                parts.add(
                    "another %s for %s (%s)"
                        .formatted(
                            scale.hasResidual() ? "scale" : "family",
                            scale.name(),
                            scale.describe())));
    additions
        .groupings()
        .forEach(grouping -> parts.add("(1 | " + Rewriting.grouping(grouping) + ")"));
    if (!columns.means().indices().isEmpty()) {
      parts.add("the covariates' means by " + areas);
    }
    if (!columns.curves().isEmpty()) {
      parts.add(
          "curves in "
              + Spelling.list(columns.curves().stream().map(CovariateCurve::name).toList()));
    }
    if (!columns.interactions().isEmpty()) {
      parts.add("interactions");
    }
    if (columns.predictor() != null && !areas.isEmpty()) {
      parts.add("a slope by " + areas);
    }
    List<String> spread =
        new ArrayList<>(columns.spread().isEmpty() ? List.of() : List.of("the covariates"));
    if (additions.spreadByArea()) {
      spread.add(areas);
    }
    if (!spread.isEmpty()) {
      parts.add("a spread by " + String.join(" and ", spread));
    }
    if (additions.made() && table.sample().layout().periods() > 1) {
      parts.add("a prior under which effects last over the occasions");
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", parts));
  }

  /** A sentence each on what was added, on its support and on what was left out. */
  public List<String> lines(Posterior posterior) {
    return Stream.of(
            added().map(parts -> "The adaptive model adds " + parts + ".").stream(),
            new AddedSupport(table, posterior).describe().stream(),
            table.additions().leftOut().stream())
        .flatMap(lines -> lines)
        .toList();
  }

  public static String of(FillInCalibration calibration, SampleDesign design) {
    return "The fill-in is calibrated to the %ssample%s.%s"
        .formatted(
            design.hasWeights() ? "weighted " : "",
            calibration.share() < 0.995
                ? ". The model agrees with it, so that is done only in %d%% of the draws"
                    .formatted(Math.round(100 * calibration.share()))
                : "",
            calibration.lacksTermForClusters()
                ? " No random term has the sampling units as its levels, so the areas' intervals"
                    + " are widened for their clustering instead."
                : "");
  }

  /**
   * Warns of the domains that stored chains have no term for, since the fit did not publish them.
   */
  public static void ofLackingTerms(List<List<String>> groupings, Consumer<String> warnings) {
    if (!groupings.isEmpty()) {
      warnings.accept(
          "The stored chains lack %s, so those domains' intervals may be too narrow and need a refit. Run canvass fit with these estimates."
              .formatted(
                  Spelling.list(
                      groupings.stream()
                          .map(grouping -> "(1 | " + Rewriting.grouping(grouping) + ")")
                          .toList())));
    }
  }

  /**
   * Names what a new fit would add to chains that were made without a population. A wrong scale or
   * a missing term spoils the domains' intervals, which no calibration mends.
   */
  public static void ofChainsWithout(
      Additions wanted, Consumer<String> notes, Consumer<String> warnings) {
    List<String> needed =
        Stream.concat(
                wanted.scales().keySet().stream().map(name -> "a scale that fits " + name),
                wanted.groupings().stream()
                    .map(grouping -> "(1 | " + Rewriting.grouping(grouping) + ")"))
            .toList();
    String cause =
        "The chains were made without a population, so they lack the adaptive model's terms and"
            + " spread";
    String remedy = "Run canvass fit with the population, which takes --spark too.";
    if (needed.isEmpty()) {
      notes.accept(cause + ". The domains' intervals hold better with those. " + remedy);
    } else {
      warnings.accept(
          "%s, and also %s. The whole population's figures are calibrated, but the domains' intervals need a refit. %s"
              .formatted(cause, Spelling.list(needed), remedy));
    }
  }
}
