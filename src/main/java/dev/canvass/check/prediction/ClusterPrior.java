package dev.canvass.check.prediction;

import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The distribution of one cluster's effects given all that no row outside it depends on, at every
 * draw. An independent term's is N(0, Delta). A structured term's effect u_i gains e with the
 * precision K_ii Delta^-1, and the linear term -Delta^-1 (K u)_i.
 *
 * <p>Where the n levels of a component sum to zero, all lose e / n, and something must take that up
 * to leave the other rows alone. The flat intercept does so at no cost if the component has every
 * row. Otherwise the m levels of an independent term within it gain e / n, which adds m / n^2 of
 * their precision and draws on their sum. A term with neither is not integrated out.
 */
final class ClusterPrior {
  /** The terms whose effects, end to end, are a cluster's. */
  final int[] terms;

  /** A normal distribution, as {@code [effect][effect][draw]} and {@code [effect][draw]}. */
  record Canonical(double[][][] precision, double[][] linear) {}

  /**
   * One structured term.
   *
   * @param entries for each of K's local parts, each level's entries
   * @param zeroSum each level's place among the sums, or {@link #NONE}
   * @param absorber the independent term, or {@link #NONE} if none is needed
   */
  private record Structured(int[][][] entries, int[] zeroSum, int absorber) {}

  /** An absorber's levels within a component, and the sum of their effects. */
  private record Absorbing(int levels, double[][] sum) {}

  private static final int NONE = -1;

  private final Posterior posterior;
  private final Sample sample;
  private final int draws;
  private final double[][][][] deltaInverses;
  private final Map<Integer, Structured> structured = new HashMap<>();

  /** The absorbing levels, keyed by the structured term and the component. */
  private final Map<List<Integer>, Absorbing> absorbing = new ConcurrentHashMap<>();

  ClusterPrior(Posterior posterior, int[] candidates) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.draws = posterior.draws();
    for (int term : candidates) {
      if (!sample.terms().get(term).structure().isIndependent()) {
        describe(term).ifPresent(found -> structured.put(term, found));
      }
    }
    this.terms =
        Arrays.stream(candidates)
            .filter(
                term ->
                    sample.terms().get(term).structure().isIndependent()
                        || structured.containsKey(term))
            .toArray();
    this.deltaInverses = new double[sample.terms().size()][][][];
    IntStream.concat(
            Arrays.stream(terms), structured.values().stream().mapToInt(Structured::absorber))
        .filter(term -> term != NONE)
        .forEach(
            term ->
                deltaInverses[term] =
                    Stacks.inverse(
                        posterior,
                        sample.layout().effects(term),
                        (a, b) -> posterior.places().delta(term, a, b)));
  }

  /** Returns the prior of the cluster that a row lies in. */
  Canonical of(int row) {
    int size = Arrays.stream(terms).map(sample.layout()::effects).sum();
    Canonical all = new Canonical(new double[size][size][draws], new double[size][draws]);
    int first = 0;
    for (int term : terms) {
      Structured own = structured.get(term);
      int d = sample.layout().effects(term);
      Canonical part =
          own == null
              ? new Canonical(deltaInverses[term], new double[d][draws])
              : givenOthers(term, own, row);
      for (int a = 0; a < d; a++) {
        System.arraycopy(Vectors.copy(part.precision[a]), 0, all.precision[first + a], first, d);
        all.linear[first + a] = part.linear[a];
      }
      first += d;
    }
    return all;
  }

  private Canonical givenOthers(int term, Structured own, int row) {
    Structure structure = sample.terms().get(term).structure();
    int level = sample.terms().get(term).level()[row];
    int d = sample.layout().effects(term);
    double[] diagonal = new double[draws];
    double[][] pull = new double[d][draws];
    double[] weights = new double[draws];
    for (int p = 0; p < own.entries.length; p++) {
      Structure.Part part = structure.localParts().get(p);
      Arrays.setAll(weights, draw -> part.weight(posterior.rho(draw, term)));
      for (int entry : own.entries[p][level]) {
        double value = part.matrix().value()[entry];
        int other = part.matrix().column()[entry];
        Vectors.addScaled(diagonal, other == level ? value : 0, weights, draws);
        double[][] u = effects(term, other);
        for (int a = 0; a < d; a++) {
          Vectors.scale(u[a], -value, draws);
          Vectors.addProduct(pull[a], u[a], weights, draws);
        }
      }
    }
    Canonical gain =
        new Canonical(Stacks.copy(deltaInverses[term]), Stacks.times(deltaInverses[term], pull));
    Arrays.stream(gain.precision)
        .flatMap(Arrays::stream)
        .forEach(entry -> Vectors.multiply(entry, entry, diagonal, draws));
    if (own.absorber != NONE && own.zeroSum[level] != NONE) {
      absorb(gain, term, own, row);
    }
    double[][] atDraw = Stacks.times(gain.precision, effects(term, level));
    IntStream.range(0, d).forEach(a -> Vectors.addScaled(gain.linear[a], 1, atDraw[a], draws));
    return gain;
  }

  /**
   * Adds what the absorbing term's levels contribute. The row's own level of that term is left out
   * if it is integrated out too, and the row then gains only e (1 - 1 / n).
   */
  private void absorb(Canonical gain, int term, Structured own, int row) {
    int component = own.zeroSum[sample.terms().get(term).level()[row]];
    double n = sample.terms().get(term).structure().zeroSums()[component].length;
    Absorbing all =
        absorbing.computeIfAbsent(List.of(term, component), key -> absorbing(term, own, component));
    boolean apart = Arrays.stream(terms).anyMatch(each -> each == own.absorber);
    double[][] sum = Vectors.copy(all.sum);
    if (apart) {
      double[][] v = effects(own.absorber, sample.terms().get(own.absorber).level()[row]);
      IntStream.range(0, sum.length).forEach(a -> Vectors.addScaled(sum[a], -1, v[a], draws));
    }
    double levels = all.levels - (apart ? 1 : 0);
    double stretch = apart ? n / (n - 1) : 1;
    double[][] resistance = Stacks.times(deltaInverses[own.absorber], sum);
    for (int a = 0; a < sum.length; a++) {
      Vectors.addScaled(gain.linear[a], -1 / n, resistance[a], draws);
      Vectors.scale(gain.linear[a], stretch, draws);
      for (int b = 0; b < sum.length; b++) {
        Vectors.addScaled(
            gain.precision[a][b], levels / (n * n), deltaInverses[own.absorber][a][b], draws);
        Vectors.scale(gain.precision[a][b], stretch * stretch, draws);
      }
    }
  }

  private Absorbing absorbing(int term, Structured own, int component) {
    int[] level = sample.terms().get(term).level();
    int[] within =
        IntStream.range(0, level.length)
            .filter(row -> own.zeroSum[level[row]] == component)
            .map(row -> sample.terms().get(own.absorber).level()[row])
            .distinct()
            .toArray();
    double[][] sum = new double[sample.layout().effects(term)][draws];
    for (int each : within) {
      double[][] v = effects(own.absorber, each);
      IntStream.range(0, sum.length).forEach(a -> Vectors.addScaled(sum[a], 1, v[a], draws));
    }
    return new Absorbing(within.length, sum);
  }

  private double[][] effects(int term, int level) {
    double[][] effects = new double[sample.layout().effects(term)][];
    Arrays.setAll(effects, a -> posterior.drawsOf(posterior.places().effect(term, level, a)));
    return effects;
  }

  /**
   * Describes a structured term. The result is empty if no intercept or other term can absorb the
   * change in its zero sums.
   */
  private Optional<Structured> describe(int term) {
    Layout layout = sample.layout();
    RandomTerm random = sample.terms().get(term);
    int[][] zeroSums = random.structure().zeroSums();
    int[] zeroSum = new int[random.count()];
    Arrays.fill(zeroSum, NONE);
    IntStream.range(0, zeroSums.length)
        .forEach(c -> Arrays.stream(zeroSums[c]).forEach(level -> zeroSum[level] = c));
    int[][][] entries =
        random.structure().localParts().stream()
            .map(part -> Ordering.groups(part.matrix().row(), random.count()))
            .toArray(int[][][]::new);
    int[] ofRow = Vectors.pick(zeroSum, random.level());
    List<String> columns = layout.terms().get(term).columns();
    if (zeroSums.length == 0
        || (Arrays.stream(ofRow).distinct().count() == 1
            && columns.equals(List.of(Layout.INTERCEPT))
            && layout.fixedTwin(term, 0) != Layout.NONE)) {
      return Optional.of(new Structured(entries, zeroSum, NONE));
    }
    return IntStream.range(0, sample.terms().size())
        .filter(
            other ->
                sample.terms().get(other).structure().isIndependent()
                    && layout.terms().get(other).columns().equals(columns)
                    && Nesting.nests(ofRow, sample.terms().get(other).level()))
        .boxed()
        .min(Comparator.comparingInt(other -> sample.terms().get(other).count()))
        .map(absorber -> new Structured(entries, zeroSum, absorber));
  }
}
