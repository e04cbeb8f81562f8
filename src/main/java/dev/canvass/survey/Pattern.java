package dev.canvass.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The units that have the same slots observed, in the working basis. They share one precision
 * matrix, so missing items are integrated out. Units whose working responses change during sampling
 * (censored, or under a sampled lambda) form patterns of their own.
 *
 * <p>An <em>item</em> is one of the pattern's slots, and a <em>visit</em> one of its occasions. The
 * columns of x and z run by visit, then by term.
 */
final class Pattern {
  final int block;
  final int units;
  final int items;
  final int visits;
  final boolean changes;
  final int[] slot;
  final int[] visit;

  /** Each item's row of Sigma. */
  final int[] component;

  /** For each slot of the model, its item here or -1. */
  final int[] itemOfSlot;

  final int[] cluster;

  /** {@code [visit][unit]}: the row of the sample. */
  final int[][] sampleRow;

  final double[][] x;
  final double[][] z;

  /** {@code [item][unit]}: what is subtracted from g(y) to give the working response. */
  final double[][] offset;

  /** {@code [item][unit]}: the working response, or the bound of a censored one. */
  final double[][] y;

  /** {@code [item][unit]}: see {@link ResponseScale#censoring}. */
  final byte[][] censoring;

  private record Key(BitSet slots, boolean changes) {}

  private Pattern(Sample sample, WorkingBasis basis, Key key, List<int[]> members) {
    Layout layout = sample.layout();
    int terms = layout.fixedTerms().size();
    int slopes = layout.randomTerms().size();
    slot = key.slots().stream().toArray();
    int[] occasions = Arrays.stream(slot).map(layout::occasionOf).distinct().toArray();
    block = layout.blockOf(occasions[0]);
    units = members.size();
    items = slot.length;
    visits = occasions.length;
    changes = key.changes();
    visit =
        Arrays.stream(slot)
            .map(s -> Arrays.binarySearch(occasions, layout.occasionOf(s)))
            .toArray();
    component = Arrays.stream(slot).map(s -> s - block * layout.blockSize()).toArray();
    itemOfSlot = new int[layout.slots()];
    Arrays.setAll(itemOfSlot, s -> Math.max(-1, Arrays.binarySearch(slot, s)));
    cluster = members.stream().mapToInt(rows -> sample.cluster()[rows[0]]).toArray();
    sampleRow = new int[visits][units];
    x = new double[visits * terms][units];
    z = new double[visits * slopes][units];
    offset = new double[items][units];
    y = new double[items][units];
    censoring = new byte[items][units];

    double[] covariates = new double[terms];
    for (int unit = 0; unit < units; unit++) {
      for (int v = 0; v < visits; v++) {
        int row = members.get(unit)[v];
        sampleRow[v][unit] = row;
        Arrays.setAll(covariates, c -> sample.x()[c][row]);
        for (int item = 0; item < items; item++) {
          if (visit[item] == v) {
            int response = layout.responseOf(slot[item]);
            offset[item][unit] = basis.offset(slot[item], covariates);
            y[item][unit] = sample.transformed(response, row) - offset[item][unit];
            censoring[item][unit] = (byte) sample.censoring(response, row);
          }
        }
        basis.toWorkingCovariates(occasions[v], covariates);
        for (int c = 0; c < terms; c++) {
          x[v * terms + c][unit] = covariates[c];
        }
        for (int t = 0; t < slopes; t++) {
          z[v * slopes + t][unit] = sample.z()[t][row];
        }
      }
    }
  }

  static Pattern[] split(Sample sample, WorkingBasis basis) {
    Layout layout = sample.layout();
    Map<Key, List<int[]>> groups = new LinkedHashMap<>();
    for (int[] rows : sample.units()) {
      BitSet slots = new BitSet();
      boolean changes = false;
      for (int row : rows) {
        for (int response = 0; response < layout.responses().size(); response++) {
          if (sample.isObserved(response, row)) {
            slots.set(layout.slot(sample.occasion()[row], response));
            changes |=
                sample.censoring(response, row) != 0
                    || sample.scales().get(response).learnsLambda();
          }
        }
      }
      groups.computeIfAbsent(new Key(slots, changes), key -> new ArrayList<>()).add(rows);
    }
    return groups.entrySet().stream()
        .map(group -> new Pattern(sample, basis, group.getKey(), group.getValue()))
        .toArray(Pattern[]::new);
  }
}
