package dev.canvass.sampler.products;

import dev.canvass.model.Layout;
import dev.canvass.sample.Sample;
import dev.canvass.sampler.cache.Derived;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All that the likelihood needs of the sample: sums of products of X, each term's Z and the working
 * responses Y, by pattern. A chain's copy computes those with Y again when its responses have
 * moved. Under a spread, each unit's X, Z and Y are divided by the root of its h, and all sums
 * follow that.
 */
public final class CrossProducts {
  public final Layout layout;
  public final PatternUnits[] patterns;

  private final UnitSums[] units;
  private final TermSums[] terms;

  /** {@code [term][pattern][other term]}. */
  private final LinkSums[][][] links;

  /** For each pattern under a spread, and otherwise empty. */
  private final WeightedColumns[] weighted;

  /** What a chain's copy computes again, in order. */
  private Derived[] sums = {};

  private CrossProducts(
      Layout layout,
      PatternUnits[] patterns,
      UnitSums[] units,
      TermSums[] terms,
      LinkSums[][][] links,
      WeightedColumns... weighted) {
    this.layout = layout;
    this.patterns = patterns;
    this.units = units;
    this.terms = terms;
    this.links = links;
    this.weighted = weighted;
  }

  /** With {@code allChange}, a chain can replace any response. */
  public static CrossProducts of(Sample sample, CoefficientBasis basis, boolean allChange) {
    PatternUnits[] patterns =
        PatternUnits.split(sample, basis, allChange || sample.spread().varies());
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

  /** With the {@link LevelPooling stand-ins} of its only term, which must be independent. */
  public CrossProducts pooled() {
    TermSums[] pooled = {LevelPooling.pool(patterns, terms[0], layout.effects(0))};
    return new CrossProducts(layout, patterns, units, pooled, links);
  }

  /** One chain's copy, which shares all that cannot change. */
  public CrossProducts following(WorkingResponses responses, SpreadWeights weights) {
    boolean varies = weights.varies();
    UnitSums[] ownUnits = new UnitSums[units.length];
    Arrays.setAll(ownUnits, g -> patterns[g].changes ? units[g].copy(varies) : units[g]);
    CrossProducts own =
        new CrossProducts(
            layout,
            patterns,
            ownUnits,
            Arrays.stream(terms).map(term -> term.copy(patterns, varies)).toArray(TermSums[]::new),
            varies
                ? Arrays.stream(links).map(CrossProducts::copy).toArray(LinkSums[][][]::new)
                : links,
            Arrays.stream(patterns)
                .filter(each -> varies)
                .map(WeightedColumns::new)
                .toArray(WeightedColumns[]::new));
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

  private static LinkSums[][] copy(LinkSums[][] links) {
    return Arrays.stream(links)
        .map(ofPattern -> Arrays.stream(ofPattern).map(LinkSums::copy).toArray(LinkSums[]::new))
        .toArray(LinkSums[][]::new);
  }

  private void refresh() {
    for (Derived each : sums) {
      each.refresh();
    }
  }

  private void weigh(SpreadWeights weights) {
    for (int g = 0; g < weighted.length; g++) {
      WeightedColumns columns = weighted[g];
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

  private void take(WorkingResponses responses, SpreadWeights weights) {
    boolean plain = weighted.length == 0;
    for (int g = 0; g < patterns.length; g++) {
      if (patterns[g].changes) {
        double[][] y =
            plain ? responses.of(g) : weighted[g].weighResponses(responses.of(g), weights.roots(g));
        units[g].setResponses(plain ? patterns[g].x : weighted[g].x, y);
        for (int term = 0; term < terms.length; term++) {
          LevelSums levels = terms[term].sums()[g];
          LevelSums.accumulate(
              plain ? patterns[g].z[term] : weighted[g].z[term], y, levels.entry(), levels.zy());
        }
      }
    }
  }
}
