package dev.canvass.population.statistic;

import com.google.gson.annotations.SerializedName;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An estimate that the user asks for.
 *
 * @param by the columns whose combinations are its domains; none for the whole population alone
 * @param response the one response that it concerns; otherwise it is computed for each
 */
public record Request(
    @SerializedName("statistic") Indicator indicator, List<String> by, @Nullable String response) {
  public Request {
    by = by.stream().map(Labels::tidy).toList();
    if (by.stream().distinct().count() < by.size()) {
      throw new InputException(
          "by names a column twice: %s. Remove one.".formatted(Spelling.list(by)));
    }
  }

  /** Returns the places of its responses among the formula's, without a ratio's denominator. */
  public List<Integer> responses(List<String> names) {
    if (indicator instanceof Indicator.Custom) {
      return List.of(Quantities.ALL_RESPONSES);
    }
    int denominator =
        indicator instanceof Indicator.Ratio ? place(indicator.relativeTo(), names) : -1;
    List<Integer> places =
        (response == null ? IntStream.range(0, names.size()) : IntStream.of(place(response, names)))
            .filter(place -> place != denominator)
            .boxed()
            .toList();
    if (places.isEmpty()) {
      throw new InputException(
          "A ratio would divide \"%s\" by itself. It needs two responses, as in cbind(a, b) ~ ..., with one as its denominator."
              .formatted(indicator.relativeTo()));
    }
    return places;
  }

  /** Refuses a response that is not among the formula's. */
  public static int place(String response, List<String> names) {
    String name = Labels.tidy(response);
    if (!names.contains(name)) {
      throw new InputException(
          "An estimate names the response \"%s\", which the formula does not have. %s"
              .formatted(name, Spelling.suggest(name, names)));
    }
    return names.indexOf(name);
  }

  /** The columns of thresholds that some requests read, and whether each must be positive. */
  public static Map<String, Boolean> thresholdColumns(List<Request> requests) {
    Map<String, Boolean> columns = new LinkedHashMap<>();
    for (Request request : requests) {
      if (request.indicator instanceof Indicator.AtColumn at) {
        columns.merge(at.relativeTo(), !at.measure().isShare(), Boolean::logicalOr);
      }
    }
    return columns;
  }
}
