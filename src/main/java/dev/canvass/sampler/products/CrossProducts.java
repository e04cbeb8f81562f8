package dev.canvass.sampler.products;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.cache.Derived;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the likelihood needs of the sample: sums of products of X, each term's Z and the working
 * responses Y, by pattern. A chain's copy computes those with Y again when its responses have
 * moved. Where units have {@link RowWeights}, each one's X, Z and Y are multiplied by the root of
 * its weight, and all sums follow that.
 */
public final class CrossProducts {
  public final Layout layout;
  public final PatternUnits[] patterns;

  private final UnitSums[] units;
  private final TermSums[] terms;

  /** {@code [term][pattern][other term]}. */
  private final LinkSums[][][] links;

  /** For the patterns whose units have weights, in a chain's copy. */
  private final @Nullable WeightedColumns[] weighted;

  /** What a chain's copy computes again, in order. */
  private Derived[] sums = {};

  private CrossProducts(
      Layout layout,
      PatternUnits[] patterns,
      UnitSums[] units,
      TermSums[] terms,
      LinkSums[][][] links) {
    this.layout = layout;
    this.patterns = patterns;
    this.units = units;
    this.terms = terms;
    this.links = links;
    this.weighted = new WeightedColumns[patterns.length];
  }

  /** With {@code allChange}, a chain can replace any response. */
  public static CrossProducts of(Sample sample, CoefficientBasis basis, boolean allChange) {
    PatternUnits[] patterns = PatternUnits.split(sample, basis, allChange);
    TermSums[] terms = new TermSums[sample.terms().size()];
    Arrays.setAll(terms, term -> TermSums.of(patterns, term, sample.terms().get(term).count()));
    LinkSums[][][] links = new LinkSums[terms.length][patterns.length][];
    for (int t = 0; t < terms.length; t++) {
      int term = t;
      Arrays.setAll(
          links[term],
          g ->
              IntStream.range(0, terms.length)
                  .filter(other -> other != term)
                  .mapToObj(other -> LinkSums.of(patterns[g], term, terms[term].sums()[g], other))
                  .toArray(LinkSums[]::new));
    }
    UnitSums[] units = Arrays.stream(patterns).map(UnitSums::of).toArray(UnitSums[]::new);
    return new CrossProducts(sample.layout(), patterns, units, terms, links);
  }

  /** With the {@link LevelPooling pooled levels} of its only term, which must be independent. */
  public CrossProducts pooled() {
    TermSums[] pooled = {LevelPooling.pool(patterns, terms[0], layout.effects(0))};
    return new CrossProducts(layout, patterns, units, pooled, links);
  }

  /** One chain's copy, which shares all that cannot change. */
  public CrossProducts following(WorkingResponses responses, RowWeights weights) {

    UnitSums[] ownUnits = new UnitSums[units.length];
    Arrays.setAll(ownUnits, g -> patterns[g].changes ? units[g].copy(weights.weighs(g)) : units[g]);
    CrossProducts own =
        new CrossProducts(
            layout,
            patterns,
            ownUnits,
            Arrays.stream(terms).map(term -> term.copy(patterns, weights)).toArray(TermSums[]::new),
            Arrays.stream(links).map(ofTerm -> copy(ofTerm, weights)).toArray(LinkSums[][][]::new));
    Arrays.setAll(own.weighted, g -> weights.weighs(g) ? new WeightedColumns(patterns[g]) : null);
    own.sums =
        new Derived[] {
          new Derived(() -> own.weigh(weights), weights.revision),
          new Derived(() -> own.take(responses, weights), responses.revision, weights.revision)
        };
    return own;
  }

  public int terms() {
    return terms.length;
  }

  public UnitSums units(int pattern) {
    refresh();
    return units[pattern];
  }

  public TermSums term(int term) {
    refresh();
    return terms[term];
  }

  public LevelSums levels(int term, int pattern) {
    return term(term).sums()[pattern];
  }

  /** A term's links with each other term. */
  public LinkSums[] links(int term, int pattern) {
    refresh();
    return links[term][pattern];
  }

  /** Zeros as {@code [term][effect][level]}. */
  public double[][][] newEffects() {
    double[][][] effects = new double[terms.length][][];
    Arrays.setAll(effects, term -> new double[layout.effects(term)][terms[term].count()]);
    return effects;
  }

  private static LinkSums[][] copy(LinkSums[][] links, RowWeights weights) {
    return IntStream.range(0, links.length)
        .mapToObj(
            g ->
                weights.weighs(g)
                    ? Arrays.stream(links[g]).map(LinkSums::copy).toArray(LinkSums[]::new)
                    : links[g])
        .toArray(LinkSums[][]::new);
  }

  private void refresh() {
    for (Derived each : sums) {
      each.refresh();
    }
  }

  private void weigh(RowWeights weights) {
    for (int g = 0; g < weighted.length; g++) {
      WeightedColumns columns = weighted[g];
      if (columns == null) {
        continue;
      }
      columns.weighDesign(weights.roots(g));
      units[g].setDesign(columns.x);
      for (int term = 0; term < terms.length; term++) {
        LevelSums levels = terms[term].sums()[g];
        LevelSums.accumulate(columns.z[term], columns.z[term], levels.entry(), levels.zz());
        LevelSums.accumulate(columns.z[term], columns.x, levels.entry(), levels.zx());
        for (LinkSums link : links[term][g]) {
          LevelSums.accumulate(
              columns.z[term], columns.z[link.otherTerm()], link.link(), link.zz());
        }
      }
    }
  }

  private void take(WorkingResponses responses, RowWeights weights) {

    for (int g = 0; g < patterns.length; g++) {
      if (patterns[g].changes) {
        WeightedColumns columns = weighted[g];
        double[][] y =
            columns == null
                ? responses.of(g)
                : columns.weighResponses(responses.of(g), weights.roots(g));
        units[g].setResponses(columns == null ? patterns[g].x : columns.x, y);
        for (int term = 0; term < terms.length; term++) {
          LevelSums levels = terms[term].sums()[g];
          LevelSums.accumulate(
              columns == null ? patterns[g].z[term] : columns.z[term],
              y,
              levels.entry(),
              levels.zy());
        }
      }
    }
  }
}
