package dev.canvass.survey;

import dev.canvass.input.InputException;
import dev.canvass.math.Orthogonaliser;
import dev.canvass.table.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Refuses a model whose parameters the sample cannot determine, before any sampling. */
public final class Identifiability {
  /** As in R's lm(). */
  static final double ALIAS_TOLERANCE = 1e-7;

  private final Sample sample;
  private final Layout layout;
  private final String source;

  private Identifiability(Sample sample, String source) {
    this.sample = sample;
    this.layout = sample.layout();
    this.source = source;
  }

  /** Returns the fewest degrees of freedom between clusters that any slot has. */
  public static int require(Sample sample, String source, Consumer<String> warnings) {
    Identifiability checks = new Identifiability(sample, source);
    int fewest =
        IntStream.range(0, sample.layout().slots()).map(checks::checkSlot).min().orElseThrow();
    IntStream.range(0, sample.layout().blocks()).forEach(checks::checkResponsesDiffer);
    checks.warnOfUnlinkedSlots(warnings);
    if (fewest < 5) {
      warnings.accept(
          ("Only %d degrees of freedom show how clusters differ, so the intervals depend on the"
                  + " prior of Delta. Compare the results under another prior.")
              .formatted(fewest));
    }
    return fewest;
  }

  private int checkSlot(int slot) {
    int response = layout.responseOf(slot);
    // Censored values alone cannot hold a coefficient under its flat prior.
    int[] all = sample.rowsOf(slot);
    int[] rows = Arrays.stream(all).filter(row -> sample.censoring(response, row) == 0).toArray();
    if (rows.length == 0) {
      throw refusal(
          slot,
          all.length == 0
              ? "it has no values. Remove that response or occasion."
              : "every value is on a bound. Check the bounds, or remove that response.");
    }
    requireFullRank(slot, rows, sample.x(), layout.fixedTerms());
    requireFullRank(slot, rows, sample.z(), layout.randomTerms());

    WithinClusters within = new WithinClusters(rows);
    int clusters = within.members.size();
    Orthogonaliser varying = within.covariates();
    int between = clusters - (layout.fixedTerms().size() - varying.rank() - slopesInFixedPart());
    if (between < 1 || clusters < 2) {
      throw refusal(
          slot,
          ("%d sampled clusters are too few to show how clusters vary. Sample more, or remove terms"
                  + " that are constant within clusters.")
              .formatted(clusters));
    }
    if (rows.length - within.rank - varying.rank() < 1) {
      throw refusal(
          slot,
          "no cluster has enough units to tell the variation within clusters from that between"
              + " them. Check the cluster column, use coarser clusters, or remove terms.");
    }
    double[] y = within.remainder(transformed(response, rows));
    if (!varying.add(y)) {
      throw refusal(
          slot,
          "it does not vary within clusters beyond what the terms explain, so its variance is 0."
              + " Remove that response, or the term that copies it.");
    }
    return between;
  }

  /** Random slopes take their fixed twins out of the variation within clusters too. */
  private int slopesInFixedPart() {
    return (int)
        layout.randomTerms().stream()
            .filter(term -> !term.equals("(Intercept)") && layout.fixedTerms().contains(term))
            .count();
  }

  private void requireFullRank(int slot, int[] rows, double[][] columns, List<String> names) {
    Orthogonaliser basis = new Orthogonaliser(ALIAS_TOLERANCE);
    List<String> aliased = new ArrayList<>();
    for (int c = 0; c < columns.length; c++) {
      if (!basis.add(Sample.pick(columns[c], rows))) {
        aliased.add(names.get(c));
      }
    }
    if (!aliased.isEmpty()) {
      throw refusal(
          slot,
          ("on its %d rows with a value inside the bounds, these columns are aliased (zero, or"
                  + " combinations of earlier ones): %s. Remove the terms or merge levels. Each"
                  + " occasion has its own coefficients, so the occasion is not a term.")
              .formatted(rows.length, Spelling.list(aliased)));
    }
  }

  /** A response that is a combination of others makes Sigma singular. */
  private void checkResponsesDiffer(int block) {
    int size = layout.blockSize();
    int p = layout.responses().size();
    List<int[]> complete =
        Arrays.stream(sample.units())
            .filter(rows -> rows.length * p == size)
            .filter(rows -> layout.blockOf(sample.occasion()[rows[0]]) == block)
            .filter(
                rows ->
                    IntStream.range(0, size).allMatch(k -> sample.isObserved(k % p, rows[k / p])))
            .toList();
    if (size == 1 || complete.isEmpty()) {
      return;
    }
    WithinClusters within =
        new WithinClusters(complete.stream().mapToInt(rows -> rows[0]).toArray());
    Orthogonaliser basis = within.covariates();
    if (complete.size() - within.rank - basis.rank() < size) {
      return;
    }
    for (int k = 0; k < size; k++) {
      int position = k / p;
      int[] rows = complete.stream().mapToInt(unit -> unit[position]).toArray();
      if (!basis.add(within.remainder(transformed(k % p, rows)))) {
        throw refusal(
            block * size + k,
            "within clusters it is an exact combination of the other responses"
                + (layout.panel() ? " and occasions" : "")
                + ". Remove one of them.");
      }
    }
  }

  private void warnOfUnlinkedSlots(Consumer<String> warnings) {
    List<BitSet> clusters = new ArrayList<>();
    for (int slot = 0; slot < layout.slots(); slot++) {
      BitSet seen = new BitSet();
      Arrays.stream(sample.rowsOf(slot)).forEach(row -> seen.set(sample.cluster()[row]));
      clusters.add(seen);
    }
    int p = layout.responses().size();
    for (int slot = p; slot < layout.slots(); slot++) {
      if (!clusters.get(slot).intersects(clusters.get(slot - p))) {
        warnings.accept(
            ("No cluster has both %s and %s, so the correlation of their effects comes from the"
                    + " prior alone. Check that clusters keep their ids over occasions.")
                .formatted(layout.slotLabel(slot - p), layout.slotLabel(slot)));
      }
    }
  }

  private double[] transformed(int response, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> sample.transformed(response, row)).toArray();
  }

  private InputException refusal(int slot, String causeAndRemedy) {
    return new InputException(
        "%s cannot identify the model for \"%s\"%s: %s"
            .formatted(
                source,
                layout.responses().get(layout.responseOf(slot)),
                layout.during(layout.occasionOf(slot)),
                causeAndRemedy));
  }

  /** Projects columns off each cluster's own random terms. */
  private final class WithinClusters {
    private final int[] rows;
    private final List<int[]> members = new ArrayList<>();
    private final List<Orthogonaliser> bases = new ArrayList<>();
    private int rank;

    WithinClusters(int[] rows) {
      this.rows = rows;
      Map<Integer, IntStream.Builder> positions = new HashMap<>();
      for (int i = 0; i < rows.length; i++) {
        positions.computeIfAbsent(sample.cluster()[rows[i]], k -> IntStream.builder()).add(i);
      }
      positions.values().forEach(builder -> members.add(builder.build().toArray()));
      List<double[]> terms = Arrays.stream(sample.z()).map(z -> Sample.pick(z, rows)).toList();
      for (int[] cluster : members) {
        Orthogonaliser basis = new Orthogonaliser(ALIAS_TOLERANCE);
        terms.forEach(term -> basis.add(Sample.pick(term, cluster)));
        bases.add(basis);
        rank += basis.rank();
      }
    }

    /** A basis for what varies within clusters of the fixed terms. */
    Orthogonaliser covariates() {
      Orthogonaliser basis = new Orthogonaliser(ALIAS_TOLERANCE);
      Arrays.stream(sample.x()).forEach(x -> basis.add(remainder(Sample.pick(x, rows))));
      return basis;
    }

    /** The projected column, or zeros if all that is left of it is rounding error. */
    double[] remainder(double[] column) {
      double[] rest = new double[column.length];
      double before = 0;
      double after = 0;
      for (int k = 0; k < members.size(); k++) {
        int[] cluster = members.get(k);
        double[] part = bases.get(k).residual(Sample.pick(column, cluster));
        for (int i = 0; i < cluster.length; i++) {
          rest[cluster[i]] = part[i];
          before += column[cluster[i]] * column[cluster[i]];
          after += part[i] * part[i];
        }
      }
      return after > 1e-24 * before ? rest : new double[column.length];
    }
  }
}
