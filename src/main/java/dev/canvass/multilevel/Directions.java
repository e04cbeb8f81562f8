package dev.canvass.multilevel;

import java.util.ArrayList;
import java.util.List;

/**
 * Numbers the columns of IGLS's regression, which are the directions in which V can move. The first
 * is V itself, and stands for sigma^2. Then come the lower triangle of each Gamma, and alpha.
 */
final class Directions {
  static final int SCALE = 0;

  private final int[] starts;
  private final List<String> names = new ArrayList<>(List.of("the residual variance"));

  Directions(MixedDesign design) {
    starts = new int[design.random().size() + 1];
    for (int t = 0; t < design.random().size(); t++) {
      RandomDesign term = design.random().get(t);
      starts[t] = names.size();
      for (int i = 0; i < term.dimension(); i++) {
        for (int j = 0; j < i; j++) {
          names.add("the covariance of %s and %s".formatted(term.label(j), term.label(i)));
        }
        names.add("the variance of " + term.label(i));
      }
    }
    starts[starts.length - 1] = names.size();
    design.varianceNames().forEach(name -> names.add("the residual variance's term " + name));
  }

  int count() {
    return names.size();
  }

  int of(int term, int i, int j) {
    return i < j ? of(term, j, i) : starts[term] + i * (i + 1) / 2 + j;
  }

  int of(BlockLevel.CovarianceEntry cell) {
    return of(cell.term(), cell.i(), cell.j());
  }

  int ofAlpha(int column) {
    return starts[starts.length - 1] + column;
  }

  String name(int direction) {
    return names.get(direction);
  }
}
