package dev.canvass.model.term;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.SparseMatrix;
import dev.canvass.numerics.math.SparseNormal;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * How a term's levels depend on each other: its effects have the precision K (x) Delta^-1. K is a
 * sum of fixed parts, whose weights may depend on rho.
 *
 * @param zeroSums the sets of levels whose effects sum to zero
 * @param constraints those of them that the sampler must condition on. A part of K holds the
 *     others.
 * @param leastRho where its uniform prior starts, if it has one
 */
public record Structure(
    Dependence dependence,
    List<Part> parts,
    int[][] zeroSums,
    int[][] constraints,
    double leastRho) {
  Structure(Dependence dependence, List<Part> parts, int[][] zeroSums, int[][] constraints) {
    this(dependence, parts, zeroSums, constraints, -1);
  }

  /** The structures of a model file. */
  public enum Dependence {
    INDEPENDENT("independent"),
    SPATIAL("spatial"),
    RANDOM_WALK("random-walk"),
    AR1("ar1");

    public final String label;

    Dependence(String label) {
      this.label = label;
    }

    public static List<String> labels() {
      return Arrays.stream(values()).map(dependence -> dependence.label).toList();
    }

    public static Dependence named(String label) {
      if (!labels().contains(label)) {
        throw new InputException(
            "There is no structure \"%s\". %s".formatted(label, Spelling.suggest(label, labels())));
      }
      return values()[labels().indexOf(label)];
    }

    /** Whether it runs along the occasions. */
    public boolean isSeries() {
      return this == RANDOM_WALK || this == AR1;
    }
  }

  /** One part of K. */
  public record Part(SparseMatrix matrix, Role role, int gap) {
    /** With r = rho^gap, the weights of the last two are r^2 / (1 - r^2) and -r / (1 - r^2). */
    public enum Role {
      FIXED,
      ZERO_SUM,
      ENDS_OF_LINKS,
      LINKS
    }

    public double weight(double rho) {
      if (role == Role.FIXED || role == Role.ZERO_SUM) {
        return 1;
      }
      double r = Math.pow(rho, gap);
      return (role == Role.LINKS ? -r : r * r) / (1 - r * r);
    }
  }

  /** K = I. */
  public static Structure independent(int levels) {
    return new Structure(
        Dependence.INDEPENDENT, List.of(identity(levels)), new int[0][], new int[0][]);
  }

  /** For an autoregression in time, the links join each series into a path. */
  public static Structure of(Dependence dependence, Links links) {
    return switch (dependence) {
      case INDEPENDENT -> independent(links.levels());
      case SPATIAL, RANDOM_WALK -> IntrinsicAutoregression.of(dependence, links);
      case AR1 -> stationary(links);
    };
  }

  public Structure withPositiveRho() {
    return new Structure(dependence, parts, zeroSums, constraints, 0);
  }

  public boolean allows(double rho) {
    return rho > leastRho && rho < 1;
  }

  public boolean isIndependent() {
    return dependence == Dependence.INDEPENDENT;
  }

  /** What the effects add to Delta's degrees of freedom. */
  public int rank() {
    return parts.get(0).matrix().size() - constraints.length;
  }

  /** log |K|, up to a constant. */
  public double logDeterminant(double rho) {
    double log = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      if (part.role() == Part.Role.LINKS) {
        log -= 0.5 * part.matrix().value().length * Math.log1p(-Math.pow(rho, 2 * part.gap()));
      }
    }
    return log;
  }

  /** The parts that tie neighbours together: all but the one that holds sums at zero. */
  public List<Part> localParts() {
    return parts.stream().filter(part -> part.role() != Part.Role.ZERO_SUM).toList();
  }

  /**
   * Turns standard normal noise into one effect of every level, with Delta = 1. It serves one
   * thread.
   */
  public UnaryOperator<double[]> simulator(double rho) {
    if (isIndependent()) {
      return noise -> noise;
    }
    SparseMatrix k = parts.get(0).matrix();
    for (Part part : localParts().subList(1, localParts().size())) {
      k = k.plus(part.weight(rho), part.matrix());
    }
    SparseNormal normal = new SparseNormal(k);
    return noise -> {
      double[] effects = normal.draw(noise);
      for (int[] levels : zeroSums) {
        double mean = Moments.mean(Vectors.pick(effects, levels));
        Arrays.stream(levels).forEach(level -> effects[level] -= mean);
      }
      return effects;
    };
  }

  /** u_t = r u_s + sqrt(1 - r^2) e along each link, so that every level has the variance 1. */
  private static Structure stationary(Links links) {
    List<Part> parts = new ArrayList<>(List.of(identity(links.levels())));
    for (int gap : Arrays.stream(links.gap()).distinct().sorted().toArray()) {
      Links some = links.withGap(gap);
      double[] ones = Vectors.ones(some.from().length);
      parts.add(new Part(SparseMatrix.diagonal(some.degrees(ones)), Part.Role.ENDS_OF_LINKS, gap));
      parts.add(new Part(some.adjacency(ones), Part.Role.LINKS, gap));
    }
    return new Structure(Dependence.AR1, List.copyOf(parts), new int[0][], new int[0][]);
  }

  private static Part identity(int levels) {
    return new Part(SparseMatrix.diagonal(Vectors.ones(levels)), Part.Role.FIXED, 0);
  }
}
