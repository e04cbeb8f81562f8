package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.formula.Rewriting;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tests for fixed terms that the formula lacks: an intercept, the occasions, an interaction. */
final class FixedTermProbes {
  /** Pairs are tried in the formula's order until they have this many products. */
  private static final int MOST_PRODUCTS = 36;

  private final Sample sample;
  private final Roles roles;
  private final Advice advice;
  private final Orthogonaliser fixed;
  private final ProbeList probes;
  private final boolean adaptive;

  private FixedTermProbes(ProbeList probes, SampleTable table, Orthogonaliser fixed) {
    this.sample = table.sample();
    this.roles = table.roles();
    this.advice = new Advice(roles);
    this.fixed = fixed;
    this.probes = probes;
    this.adaptive = table.additions().made();
  }

  static void add(
      ProbeList probes, SampleTable table, List<Covariate> covariates, Orthogonaliser fixed) {
    FixedTermProbes terms = new FixedTermProbes(probes, table, fixed);
    terms.intercept();
    terms.occasions();
    int room = MOST_PRODUCTS;
    for (int later = 1; later < covariates.size(); later++) {
      for (Covariate earlier : covariates.subList(0, later)) {
        int products = earlier.columns().length * covariates.get(later).columns().length;
        if (products <= room && terms.interaction(earlier, covariates.get(later))) {
          room -= products;
        }
      }
    }
  }

  private void intercept() {
    add(
        Trend.ofConstant(fixed, sample.rows(), sample.clusters().size()),
        "intercept",
        "The mean of %s needs an intercept.",
        Remedy.of("Take the 0 or the - 1 out of the formula's fixed terms."));
  }

  private void occasions() {
    String occasion = roles.occasion();
    int occasions = sample.layout().occasions().size();
    if (occasion == null || occasions == sample.layout().periods()) {
      return;
    }
    boolean absorbed =
        roles.formula().fixed().columns().contains(occasion)
            || roles.formula().random().stream().anyMatch(bar -> bar.groupsBy(List.of(occasion)));
    if (!absorbed) {
      String term = "factor(" + Rewriting.grouping(List.of(occasion)) + ")";
      add(
          beyond(
              IntStream.range(1, occasions)
                  .mapToObj(
                      own ->
                          Arrays.stream(sample.occasion())
                              .mapToDouble(each -> each == own ? 1 : 0)
                              .toArray())
                  .toList()),
          term,
          "The mean of %s differs between the occasions.",
          Codes.distinct(sample.occasion()) == occasions
              ? advice.adding("", term)
              // A factor has no coefficient for an occasion that is to be forecast.
              : advice.structure(List.of(occasion), Structure.Dependence.RANDOM_WALK));
    }
  }

  /**
   * Adds a test of an interaction. Returns false if the fixed terms have it already, or the sample
   * cannot estimate all its columns.
   */
  private boolean interaction(Covariate first, Covariate second) {
    List<double[]> products = new ArrayList<>();
    for (double[] a : first.columns()) {
      for (double[] b : second.columns()) {
        double meanA = Moments.mean(a);
        double meanB = Moments.mean(b);
        products.add(
            IntStream.range(0, a.length)
                .mapToDouble(row -> (a[row] - meanA) * (b[row] - meanB))
                .toArray());
      }
    }
    if (adaptive && products.stream().allMatch(this::isMostlyFitted)) {
      return false;
    }
    Optional<Trend> trend =
        beyond(products).filter(each -> each.columns().length == products.size());
    String term = first.labelBeside(second) + ":" + second.labelBeside(first);
    Remedy remedy = advice.adding("", term);
    add(
        trend,
        term,
        "In %%s, the effect of %s depends on %s."
            .formatted(first.label().replace("%", "%%"), second.label().replace("%", "%%")),
        first.isFactor() || second.isFactor() ? remedy : remedy.needingUnits());
    return trend.isPresent();
  }

  /**
   * What added interactions leave of such a product belongs to other pairs, and would be misnamed.
   */
  private boolean isMostlyFitted(double[] product) {
    return Moments.variance(fixed.residual(product)) < Moments.variance(product) / 2;
  }

  private Optional<Trend> beyond(List<double[]> columns) {
    return Trend.beyond(
        fixed, columns.toArray(double[][]::new), sample.cluster(), sample.clusters().size());
  }

  /** The finding is a format string, whose one argument is the response's name. */
  private void add(Optional<Trend> found, String term, String finding, Remedy remedy) {
    found.ifPresent(
        trend ->
            trend.probeScores(
                probes,
                CheckKind.FIXED_TERM,
                term,
                Evidence.SLIGHT,
                (response, measured) -> finding.formatted(response),
                remedy));
  }
}
