package dev.canvass.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The outcomes that some units have, which are their <em>items</em>, and the occasions that these
 * span, which are their <em>waves</em>. Observed items come first, so that the Cholesky factor of
 * their part of Sigma gives the others' distribution given them.
 */
public final class ResponsePattern {
  /** That of its Sigma, or {@link Layout#NONE} if no item has a row of one. */
  public final int block;

  public final int items;

  /** How many of the items were observed. */
  public final int observed;

  public final int[] outcome;
  public final int[] response;
  public final int[] equation;

  /** Each item's {@link Layout#componentOf row of Sigma}. */
  public final int[] component;

  public final int[] wave;

  /** Each wave's occasion. */
  public final int[] occasions;

  private final boolean areaLevel;

  /** The two sets hold outcomes. */
  public ResponsePattern(Layout layout, BitSet present, BitSet answered) {
    this(layout, present, answered, 0);
  }

  /** The pattern whose only item is the predictor of one equation. */
  public static ResponsePattern ofEquation(Layout layout, int equation) {
    BitSet outcome = new BitSet();
    outcome.set(layout.outcomeOf(equation));
    return new ResponsePattern(
        layout, outcome, outcome, equation - layout.equationOf(layout.outcomeOf(equation)));
  }

  /** The shift leads from the equations of the first predictors to those that are meant. */
  private ResponsePattern(Layout layout, BitSet present, BitSet answered, int shift) {
    outcome = IntStream.concat(answered.stream(), present.stream()).distinct().toArray();
    items = outcome.length;
    areaLevel = layout.areaLevel();
    observed = answered.cardinality();
    occasions = present.stream().map(layout::occasionOf).distinct().toArray();

    response = Arrays.stream(outcome).map(layout::responseOf).toArray();
    equation = Arrays.stream(outcome).map(each -> layout.equationOf(each) + shift).toArray();
    component = Arrays.stream(outcome).map(layout::componentOf).toArray();
    block =
        Arrays.stream(component).allMatch(row -> row == Layout.NONE)
            ? Layout.NONE
            : layout.blockOf(occasions[0]);
    wave =
        Arrays.stream(outcome)
            .map(each -> Arrays.binarySearch(occasions, layout.occasionOf(each)))
            .toArray();
  }

  public boolean hasSigma(int item) {
    return component[item] != Layout.NONE;
  }

  /**
   * Whether an item is filled in by transforming back, as a normal unit's value and an area's are.
   */
  public boolean hasResidual(int item) {
    return hasSigma(item) || areaLevel;
  }

  /** The item of an outcome, or -1. */
  public int itemOf(int wanted) {
    for (int item = 0; item < items; item++) {
      if (outcome[item] == wanted) {
        return item;
      }
    }
    return -1;
  }
}
