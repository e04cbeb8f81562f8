package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Dense;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.RowMap;
import dev.canvass.sampler.products.CrossProducts;
import java.util.Arrays;

/**
 * One chain's effects, as {@code [term][effect][level]}. A map of a term's effects is only noted.
 * The values catch up if something asks for them, which with one term nothing does.
 */
public final class Effects {
  public final Revision revision = new Revision();

  private final double[][][] values;

  /** For each term, the product of the maps not yet applied, transposed. */
  private final double[][] pending;

  private final boolean[] isPending;
  private final double[][] scratch;

  public Effects(CrossProducts products) {
    values = products.newEffects();
    pending =
        Arrays.stream(values)
            .map(term -> new double[term.length * term.length])
            .toArray(double[][]::new);
    isPending = new boolean[values.length];
    scratch = Arrays.stream(values).map(term -> new double[term.length]).toArray(double[][]::new);
  }

  /** To read. */
  public double[][][] get() {
    for (int term = 0; term < values.length; term++) {
      if (isPending[term]) {
        catchUp(term);
      }
    }
    return values;
  }

  /** To change. */
  public double[][][] edit() {
    revision.advance();
    return get();
  }

  /** To replace altogether. */
  public double[][][] overwrite() {
    Arrays.fill(isPending, false);
    return edit();
  }

  /** Each u of a term becomes M u. */
  void transform(int term, RowMap map) {
    revision.advance();
    if (!isPending[term]) {
      Dense.setIdentity(pending[term], values[term].length);
      isPending[term] = true;
    }
    map.applyToRows(pending[term], values[term].length);
  }

  private void catchUp(int term) {
    double[][] u = values[term];
    double[] before = scratch[term];
    int d = u.length;
    for (int level = 0; level < u[0].length; level++) {
      for (int i = 0; i < d; i++) {
        before[i] = u[i][level];
      }
      for (int i = 0; i < d; i++) {
        double sum = 0;
        for (int m = 0; m < d; m++) {
          sum += pending[term][m * d + i] * before[m];
        }
        u[i][level] = sum;
      }
    }
    isPending[term] = false;
  }
}
