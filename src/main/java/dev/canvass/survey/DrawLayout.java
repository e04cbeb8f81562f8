package dev.canvass.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where each quantity lies in a kept draw: beta, the lower triangles of each Sigma and of Delta,
 * and the sampled lambdas, which are the parameters; then the sampled clusters' effects and the
 * latent values behind censored ones.
 */
public final class DrawLayout {
  private final Layout layout;
  private final int[] learntResponses;
  private final long[] censoredItems;
  private final int clusters;
  private final int deltaStart;
  private final int lambdaStart;

  /** The places of the parameters alone. */
  public static DrawLayout ofParameters(Layout layout, int[] learntResponses) {
    return new DrawLayout(layout, learntResponses, 0, new long[0]);
  }

  public DrawLayout(Sample sample) {
    this(
        sample.layout(),
        IntStream.range(0, sample.y().length)
            .filter(a -> sample.scales().get(a).learnsLambda())
            .toArray(),
        sample.clusters().size(),
        LongStream.range(0, (long) sample.rows() * sample.y().length)
            .filter(
                item ->
                    sample.censoring(
                            (int) (item % sample.y().length), (int) (item / sample.y().length))
                        != 0)
            .toArray());
  }

  private DrawLayout(Layout layout, int[] learntResponses, int clusters, long[] censoredItems) {
    this.layout = layout;
    this.learntResponses = learntResponses;
    this.clusters = clusters;
    this.censoredItems = censoredItems;
    this.deltaStart = layout.coefficients() + layout.blocks() * triangle(layout.blockSize(), 0);
    this.lambdaStart = deltaStart + triangle(layout.effects(), 0);
  }

  public int parameters() {
    return lambdaStart + learntResponses.length;
  }

  public int extras() {
    return clusters * layout.effects() + censoredItems.length;
  }

  public int beta(int slot, int term) {
    return slot * layout.fixedTerms().size() + term;
  }

  public int sigma(int block, int row, int column) {
    return layout.coefficients() + block * triangle(layout.blockSize(), 0) + triangle(row, column);
  }

  public int delta(int row, int column) {
    return deltaStart + triangle(row, column);
  }

  /** The responses whose lambda is sampled. */
  public int[] learntResponses() {
    return learntResponses.clone();
  }

  public int lambda(int response) {
    return lambdaStart + Arrays.binarySearch(learntResponses, response);
  }

  public int effect(int cluster, int effect) {
    return parameters() + cluster * layout.effects() + effect;
  }

  public int censoredItems() {
    return censoredItems.length;
  }

  /** Censored items are in the order of their rows, then of their responses. */
  public int latent(int item) {
    return effect(clusters, item);
  }

  public int latent(int response, int row) {
    return latent(
        Arrays.binarySearch(censoredItems, (long) row * layout.responses().size() + response));
  }

  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int slot = 0; slot < layout.slots(); slot++) {
      for (String term : layout.fixedTerms()) {
        names.add("beta[" + layout.slotLabel(slot) + "," + term + "]");
      }
    }
    for (int block = 0; block < layout.blocks(); block++) {
      int first = block * layout.blockSize();
      addTriangle(
          names,
          "Sigma",
          IntStream.range(first, first + layout.blockSize()).mapToObj(layout::slotLabel).toList());
    }
    addTriangle(names, "Delta", layout.effectLabels());
    for (int response : learntResponses) {
      names.add("lambda[" + layout.responses().get(response) + "]");
    }
    return names;
  }

  private static void addTriangle(List<String> names, String matrix, List<String> labels) {
    for (int row = 0; row < labels.size(); row++) {
      for (int column = 0; column <= row; column++) {
        names.add(matrix + "[" + labels.get(row) + "," + labels.get(column) + "]");
      }
    }
  }

  private static int triangle(int row, int column) {
    int larger = Math.max(row, column);
    return larger * (larger + 1) / 2 + Math.min(row, column);
  }
}
