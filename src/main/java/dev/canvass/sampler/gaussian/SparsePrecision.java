package dev.canvass.sampler.gaussian;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.SparseMatrix;
import dev.canvass.numerics.math.SparsePattern;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.LinkSums;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.Regressors;
import dev.canvass.sampler.products.ResidualPrecisions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The nonzero entries of one triangle of C, and what adds up to each. All chains share it. */
public final class SparsePrecision {
  /**
   * Some entries of C, to which a weight times the values is added.
   *
   * @param source the pattern whose P has the weight, or the term whose Delta^-1 has it
   * @param row the weight's
   * @param places where the entries are stored
   * @param values finds them among one chain's cross-products
   */
  private record Part(
      int source, int row, int column, int[] places, Function<CrossProducts, double[]> values) {}

  /** A part before the matrix is laid out, with its entries' rows and columns as keys. */
  private record Entries(
      int source, int row, int column, long[] keys, Function<CrossProducts, double[]> values) {
    Part among(long[] all) {
      return new Part(
          source,
          row,
          column,
          Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(all, key)).toArray(),
          values);
    }
  }

  private final Layout layout;

  private final int size;
  private final List<Part> likelihood = new ArrayList<>();

  /** For each part of a K, by its place among the parts. */
  private final List<List<Part>> prior = new ArrayList<>();

  final SparsePattern pattern;

  /** {@code [term][level]}: the row of its first effect. */
  final int[][] firstRow;

  /** The sets of rows whose effects sum to zero. */
  final int[][] constraints;

  public SparsePrecision(Sample sample, CrossProducts products) {
    this.layout = sample.layout();
    this.firstRow = EliminationOrder.firstRows(sample);
    this.size =
        IntStream.range(0, firstRow.length)
            .map(term -> firstRow[term].length * layout.effects(term))
            .sum();
    List<int[]> zeroSums = new ArrayList<>();
    List<Entries> ofLikelihood = new ArrayList<>();
    List<List<Entries>> ofPrior = new ArrayList<>();
    for (int term = 0; term < firstRow.length; term++) {
      Structure structure = sample.terms().get(term).structure();
      for (int part = 0; part < structure.parts().size(); part++) {
        if (part == ofPrior.size()) {
          ofPrior.add(new ArrayList<>());
        }
        listPrior(term, structure.parts().get(part).matrix(), ofPrior.get(part));
      }
      for (int[] levels : structure.constraints()) {
        for (int effect = 0; effect < layout.effects(term); effect++) {
          zeroSums.add(rows(term, levels, effect));
        }
      }
      for (int g = 0; g < products.patterns.length; g++) {
        listPattern(products, term, g, ofLikelihood);
      }
    }
    long[] keys =
        distinctKeys(Stream.concat(ofLikelihood.stream(), ofPrior.stream().flatMap(List::stream)));
    ofLikelihood.forEach(entries -> likelihood.add(entries.among(keys)));
    ofPrior.forEach(some -> prior.add(some.stream().map(entries -> entries.among(keys)).toList()));
    this.constraints = zeroSums.toArray(int[][]::new);
    this.pattern = new SparsePattern(size, keys);
  }

  /** Writes C's entries. */
  void assemble(
      CrossProducts products,
      ResidualPrecisions precisions,
      CovarianceParameter[] delta,
      LevelPrecision[] k,
      double[] entries) {
    Arrays.fill(entries, 0);
    for (int ofK = 0; ofK < prior.size(); ofK++) {
      for (int i = 0; i < prior.get(ofK).size(); i++) {
        Part part = prior.get(ofK).get(i);
        double weight =
            k[part.source()].weight(ofK)
                * delta[part.source()].current().precision(part.row(), part.column());
        Vectors.scatterScaled(entries, part.places(), weight, part.values().apply(products));
      }
    }
    for (int i = 0; i < likelihood.size(); i++) {
      Part part = likelihood.get(i);
      double weight = precisions.of(part.source())[part.row()][part.column()];
      Vectors.scatterScaled(entries, part.places(), weight, part.values().apply(products));
    }
  }

  private void listPattern(CrossProducts products, int term, int g, List<Entries> found) {
    int[] levels = products.levels(term, g).levels();
    listLikelihood(
        products.patterns[g],
        g,
        term,
        levels,
        term,
        levels,
        own -> own.levels(term, g).zz(),
        found);
    for (int i = 0; i < products.links(term, g).length; i++) {
      int other = i;
      LinkSums links = products.links(term, g)[other];
      listLikelihood(
          products.patterns[g],
          g,
          term,
          Vectors.pick(levels, links.entry()),
          links.otherTerm(),
          links.otherLevel(),
          own -> own.links(term, g)[other].zz(),
          found);
    }
  }

  /** One part of K, (x) Delta^-1. */
  private void listPrior(int term, SparseMatrix k, List<Entries> found) {
    for (int a = 0; a < layout.effects(term); a++) {
      for (int b = 0; b < layout.effects(term); b++) {
        int[] rows = rows(term, k.row(), a);
        int[] columns = rows(term, k.column(), b);
        int[] upper = IntStream.range(0, rows.length).filter(i -> rows[i] <= columns[i]).toArray();
        if (upper.length > 0) {
          double[] values = Vectors.pick(k.value(), upper);
          found.add(
              new Entries(
                  term,
                  a,
                  b,
                  keys(Vectors.pick(rows, upper), Vectors.pick(columns, upper)),
                  own -> values));
        }
      }
    }
  }

  /** One pattern's Z_t'P Z_s, between the pairs of levels that it has. */
  private void listLikelihood(
      PatternUnits units,
      int g,
      int t,
      int[] levels,
      int s,
      int[] otherLevels,
      Function<CrossProducts, double[][][]> zz,
      List<Entries> found) {
    Regressors left = units.random[t];
    Regressors right = units.random[s];
    for (int a = 0; a < left.count(); a++) {
      for (int b = 0; b < right.count(); b++) {
        if (t == s
            ? left.parameter()[a] <= right.parameter()[b]
            : firstRow[t][0] < firstRow[s][0]) {
          int row = left.column()[a];
          int column = right.column()[b];
          found.add(
              new Entries(
                  g,
                  left.item()[a],
                  right.item()[b],
                  keys(
                      rows(t, levels, left.parameter()[a]),
                      rows(s, otherLevels, right.parameter()[b])),
                  own -> zz.apply(own)[row][column]));
        }
      }
    }
  }

  private int[] rows(int term, int[] levels, int effect) {
    return Arrays.stream(levels).map(level -> firstRow[term][level] + effect).toArray();
  }

  private long[] keys(int[] rows, int[] columns) {
    return IntStream.range(0, rows.length)
        .mapToLong(i -> SparsePattern.key(size, rows[i], columns[i]))
        .toArray();
  }

  private static long[] distinctKeys(Stream<Entries> all) {
    long[] sorted = all.flatMapToLong(entries -> Arrays.stream(entries.keys())).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
