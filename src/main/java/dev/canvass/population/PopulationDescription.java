package dev.canvass.population;

import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.ClusterBootstrap;
import dev.canvass.population.frame.CountScale;
import dev.canvass.population.frame.SamplingFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the population is, and how the sample covers it, in sentences. */
public final class PopulationDescription {
  private final Population population;
  private final SampleTable sample;
  private final SamplingFrame frame;

  public PopulationDescription(Population population) {
    this.population = population;
    this.sample = population.sample;
    this.frame = population.frame;
  }

  /** How many levels and domains there are, and how many of them are sampled. */
  public List<String> lines() {
    ClusterBootstrap bootstrap = population.bootstrap;
    List<String> lines = new ArrayList<>();
    List<String> names = sample.roles().formula().termNames();
    int written = sample.roles().formula().written().size();
    boolean alone = sample.sample().layout().written().terms() == 1;
    for (int term = 0; term < written; term++) {
      int sampled = sample.sample().terms().get(term).sampled();
      long unsampled =
          Arrays.stream(frame.levelSizes(term))
              .skip(sampled)
              .filter(sizes -> Arrays.stream(sizes).sum() > 0)
              .count();
      lines.add(
          counted(
                  alone && !sample.sample().layout().areaLevel()
                      ? "Clusters"
                      : "Levels of " + names.get(term),
                  sampled,
                  bootstrap == null ? sampled + unsampled : bootstrap.clusters())
              + (bootstrap == null ? "" : " Unknown sizes are drawn by Bayesian bootstrap."));
    }
    for (int g = 1; g < population.sampleDomains.length; g++) {
      Breakdown breakdown = frame.breakdowns().get(g);
      String what = "Domains by " + breakdown.by();
      lines.add(
          population.sampleDomains[g].length == 0
              ? "%s: %d. The sample does not say which of them it covers."
                  .formatted(what, breakdown.domains().size())
              : counted(
                  what,
                  Arrays.stream(population.fittedDomains(g))
                      .filter(domain -> domain >= 0)
                      .distinct()
                      .count(),
                  breakdown.domains().size()));
      caution(breakdown).ifPresent(lines::add);
    }
    Optional.ofNullable(frame.attributes().membersColumn())
        .ifPresent(
            column ->
                lines.add(
                    "In every statistic, a unit counts as many times as its %s."
                        .formatted(column)));
    long dropped = frame.dropped().table().rowsInFile();
    if (dropped > 0) {
      lines.add("The population leaves out %d incomplete rows.".formatted(dropped));
    }
    if (sample.sample().layout().areaLevel()) {
      lines.add(
          frame.isCensus()
              ? "The population has no count, so its areas weigh alike in a mean."
              : "A mean over areas weighs each by its count.");
    } else if (!frame.includesSample()) {
      lines.add("The population does not include the sample: every unit is predicted.");
    } else if (!population.keepsSampledValues()) {
      lines.add("The census is not linked to the sample: every unit is predicted.");
    }
    if (frame.scale().isRelative()) {
      lines.add(
          "The counts of %s are taken for %s a population so large that its units' chance variation is negligible. If they count single units, list those one on a row, without count."
              .formatted(
                  frame.table().source(),
                  frame.scale() == CountScale.SHARES
                      ? "shares of"
                      : "thousands or the like, as are the totals, in"));
    }
    new CellPolicy(population).describe().ifPresent(lines::add);
    if (population.isStreamed()) {
      lines.add(describeStreaming());
    }
    return lines;
  }

  private String describeStreaming() {
    return "The census is streamed, and the checks see a weighted excerpt of its covariates.%s%s"
        .formatted(
            population.quantities.needsValues() && population.slices > 1
                ? " Where a domain spans its slices, its quantiles are within 0.1 percentile"
                    + " points, and its Gini coefficient within 0.002."
                : "",
            sample.roles().panel()
                ? " It is not searched for units that change cluster, which count as new ones."
                : "");
  }

  /** Whether a breakdown's domains are neither covariates nor the levels of a term. */
  public boolean lacksEffects(String by) {
    return frame.breakdowns().stream()
        .anyMatch(each -> each.by().equals(by) && !areCovariates(each) && termsOf(each).isEmpty());
  }

  private boolean areCovariates(Breakdown breakdown) {
    return sample.roles().formula().covariates().containsAll(breakdown.columns());
  }

  /** Why the domains' intervals may be too short, unless they are a covariate or the clusters. */
  private Optional<String> caution(Breakdown breakdown) {
    Roles roles = sample.roles();
    if (areCovariates(breakdown)) {
      return Optional.empty();
    }
    List<Integer> own = termsOf(breakdown);
    if (own.isEmpty()) {
      return Optional.of(
          "The model gives %1$s no effect of its own, so those intervals are too short if its domains differ in ways that the terms miss. Add (1 | %1$s) to allow for that."
              .formatted(breakdown.by()));
    }
    return sample.sample().layout().periods() > 1
            && !sample.additions().made()
            && Arrays.stream(sample.sample().clusterTerms()).noneMatch(own::contains)
        ? Optional.of(
            "Each occasion has its own effects of %1$s. Their prior shrinks lasting differences that the sample shows only weakly, so those intervals can be too short. Compare with per_occasion = false, the fixed terms times factor(%2$s), and a slope of factor(%2$s) in each random term."
                .formatted(breakdown.by(), roles.occasion()))
        : Optional.empty();
  }

  /** The terms whose levels are the domains. */
  private List<Integer> termsOf(Breakdown breakdown) {
    Roles roles = sample.roles();
    return IntStream.range(0, sample.random().size())
        .filter(term -> roles.grouping(term).containsAll(breakdown.columns()))
        .filter(
            term ->
                roles.withoutOccasion(roles.grouping(term)).size() <= 1
                    || frame.groups().levels()[term] == breakdown.domains().size())
        .boxed()
        .toList();
  }

  private static String counted(String what, long sampled, long all) {
    return "%s: %d sampled, %d unsampled.".formatted(what, sampled, all - sampled);
  }
}
