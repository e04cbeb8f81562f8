package dev.canvass.sampler.products;

import dev.canvass.model.Layout;
import dev.canvass.sample.Sample;
import dev.canvass.sampler.cache.Derived;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the likelihood needs of the sample: sums of products of X, each term's Z and the working
 * responses Y, by pattern. A chain's copy computes those with Y again when its responses have
 * moved.
 */
public final class CrossProducts {
  public final Layout layout;
  public final PatternUnits[] patterns;

  private final UnitSums[] units;
  private final TermSums[] terms;

  /** {@code [term][pattern][other term]}. */
  private final LinkSums[][][] links;

  private final @Nullable Derived responseSums;

  private CrossProducts(
      Layout layout,
      PatternUnits[] patterns,
      UnitSums[] units,
      TermSums[] terms,
      LinkSums[][][] links,
      @Nullable WorkingResponses responses) {
    this.layout = layout;
    this.patterns = patterns;
    this.units = units;
    this.terms = terms;
    this.links = links;
    this.responseSums =
        responses == null ? null : new Derived(() -> take(responses), responses.revision);
  }

  public static CrossProducts of(Sample sample, CoefficientBasis basis) {
    PatternUnits[] patterns = PatternUnits.split(sample, basis);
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
    return new CrossProducts(sample.layout(), patterns, units, terms, links, null);
  }

  /** With the {@link LevelPooling stand-ins} of its only term, which must be independent. */
  public CrossProducts pooled() {
    TermSums[] pooled = {LevelPooling.pool(patterns, terms[0], layout.effects(0))};
    return new CrossProducts(layout, patterns, units, pooled, links, null);
  }

  /** One chain's copy, which shares all that cannot change. */
  public CrossProducts following(WorkingResponses responses) {
    UnitSums[] own = new UnitSums[units.length];
    Arrays.setAll(own, g -> patterns[g].changes ? units[g].copy() : units[g]);
    TermSums[] ownTerms =
        Arrays.stream(terms).map(term -> term.copy(patterns)).toArray(TermSums[]::new);
    return new CrossProducts(layout, patterns, own, ownTerms, links, responses);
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
    return links[term][pattern];
  }

  /** Zeros as {@code [term][effect][level]}. */
  public double[][][] newEffects() {
    double[][][] effects = new double[terms.length][][];
    Arrays.setAll(effects, term -> new double[layout.effects(term)][terms[term].count()]);
    return effects;
  }

  private void refresh() {
    if (responseSums != null) {
      responseSums.refresh();
    }
  }

  private void take(WorkingResponses responses) {
    for (int g = 0; g < patterns.length; g++) {
      if (patterns[g].changes) {
        units[g].setResponses(patterns[g], responses.of(g));
        for (int term = 0; term < terms.length; term++) {
          LevelSums sums = terms[term].sums()[g];
          LevelSums.accumulate(patterns[g].z[term], responses.of(g), sums.entry(), sums.zy());
        }
      }
    }
  }
}
