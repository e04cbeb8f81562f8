package dev.canvass.population.statistic;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the fill-in computes at each draw, and where each value lies in that draw's row. */
public final class Quantities {
  public static final int ALL_RESPONSES = -1;

  /**
   * One indicator of one response in every cell of a breakdown.
   *
   * @param start the place of the first cell
   */
  public record Series(Indicator indicator, int response, int breakdown, int start) {}

  public final Layout layout;
  final List<Breakdown> breakdowns;
  public final List<Series> series = new ArrayList<>();
  private final List<Series> published;
  private final List<Series> negativeShares = new ArrayList<>();
  private int width;

  /** The mean comes first, and each request also gives the whole population's value. */
  public Quantities(Layout layout, List<Request> requests, SamplingFrame frame) {
    this.layout = layout;
    this.breakdowns = frame.breakdowns();
    List<String> columns = breakdowns.stream().map(Breakdown::by).toList();
    responses(new Request(Indicator.Sum.MEAN, null, null))
        .forEach(response -> add(Indicator.Sum.MEAN, response, 0));
    for (Request request : requests) {
      int breakdown =
          request.by() == null ? 0 : columns.lastIndexOf(frame.table().column(request.by()).name());
      for (int response : responses(request)) {
        add(request.indicator(), response, 0);
        add(request.indicator(), response, breakdown);
      }
    }
    this.published = List.copyOf(series);
    for (Series each : published) {
      if (each.indicator() instanceof Indicator.Gini && each.breakdown() == 0) {
        negativeShares.add(add(new Indicator.ShareBelow(0), each.response(), 0));
      }
    }
  }

  /** The series that were asked for. */
  public List<Series> published() {
    return published;
  }

  /** The whole population's share below 0, for each response that has a Gini coefficient. */
  public List<Series> negativeShares() {
    return negativeShares;
  }

  public int width() {
    return width;
  }

  /** Whether some indicator needs the units' values together, and not merely sums of them. */
  public boolean needsValues() {
    return series.stream().anyMatch(each -> !(each.indicator() instanceof Indicator.Additive));
  }

  public boolean areLinear() {
    return series.stream()
        .allMatch(each -> each.indicator() instanceof Indicator.Additive sum && sum.isLinear());
  }

  private List<Integer> responses(Request request) {
    List<String> names = layout.responses();
    if (request.indicator() instanceof Indicator.Custom) {
      return List.of(ALL_RESPONSES);
    }
    if (request.response() == null) {
      return IntStream.range(0, names.size()).boxed().toList();
    }
    String name = Labels.tidy(request.response());
    if (!names.contains(name)) {
      throw new InputException(
          "An estimate names the response \"%s\", which the formula does not have. %s"
              .formatted(name, Spelling.suggest(name, names)));
    }
    return List.of(names.indexOf(name));
  }

  private Series add(Indicator indicator, int response, int breakdown) {
    for (Series each : series) {
      if (each.equals(new Series(indicator, response, breakdown, each.start()))) {
        return each;
      }
    }
    Series added = new Series(indicator, response, breakdown, width);
    series.add(added);
    width = Math.addExact(width, breakdowns.get(breakdown).cells());
    return added;
  }
}
