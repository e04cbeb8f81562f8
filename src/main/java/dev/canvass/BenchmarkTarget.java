package dev.canvass;

import dev.canvass.spec.BenchmarkSettings;
import java.util.List;

/** What a {@link Survey#benchmark benchmark}'s domains are to add up to. It is immutable. */
public final class BenchmarkTarget {
  final BenchmarkSettings.TargetFigures figures;
  final List<String> within;

  private BenchmarkTarget(BenchmarkSettings.TargetFigures figures, String... within) {
    this.figures = figures;
    this.within = List.of(within);
  }

  /** The direct estimate in each domain of these columns, or of the whole population. */
  public static BenchmarkTarget direct(String... within) {
    return new BenchmarkTarget(new BenchmarkSettings.DirectTarget(), within);
  }

  /** One figure for the whole population. */
  public static BenchmarkTarget of(double value) {
    return new BenchmarkTarget(new BenchmarkSettings.NumberTarget(value));
  }

  /** A table with these columns, that of the occasions if there are several, and "target". */
  public static BenchmarkTarget of(Data figures, String... within) {
    return new BenchmarkTarget(new BenchmarkSettings.TableTarget(figures.source), within);
  }
}
