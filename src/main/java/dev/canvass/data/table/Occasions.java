package dev.canvass.data.table;

import dev.canvass.data.table.time.Dates;
import dev.canvass.data.table.time.Timeline;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Puts a column's labels in the order of time, and finds them among other spellings. */
final class Occasions {
  private static final String GIVE_ORDER = "list them in order as occasions = [...]";

  private final Column column;
  private final Factor factor;
  private final List<String> labels;

  Occasions(Column column) {
    this.column = column;
    this.factor = column.factor();
    this.labels = factor.levels();
  }

  /**
   * In the order of the stated levels, or else the one that the labels tell. Where they tell none
   * they stay sorted, with a warning.
   */
  Factor inTrueOrder() {
    if (labels.size() < 2) {
      return factor;
    }
    List<Timeline> timelines = Timeline.of(labels);
    if (!column.statedLevels().isEmpty()) {
      if (timelines.size() == 1 && !timelines.get(0).mayWrap() && !timelines.get(0).ascends()) {
        warnOfOrder(labels, "follow their levels, though the labels tell another order");
      }
      return factor;
    }
    if (timelines.size() != 1) {
      refuseUnclearDates(timelines);
      if (!Labels.areNumbers(labels)) {
        warnOfOrder(labels, "do not tell their order, so they are sorted as text");
      } else if (Timeline.mayHideDates(labels)) {
        warnOfOrder(labels, "may be dates, but are sorted as numbers");
      }
      return factor;
    }
    Map<String, String> byTime = new TreeMap<>();
    for (int i = 0; i < labels.size(); i++) {
      String same = byTime.put(timelines.get(0).keys().get(i), labels.get(i));
      if (same != null) {
        throw problem(
            labels.get(i),
            "and \"%s\" name the same time. Write it one way, or if they differ, %s."
                .formatted(same, GIVE_ORDER));
      }
    }
    List<String> ordered = List.copyOf(byTime.values());
    if (timelines.get(0).mayWrap()) {
      warnOfOrder(ordered, "have no full year, so they are taken in the calendar's order");
    }
    return new Factor(ordered, factor.codesAmong(ordered));
  }

  /** The occasions in the user's order, which must hold every label. */
  Factor inOrder(List<String> order) {
    List<String> levels =
        new ArrayList<>(
            order.stream().map(label -> Labels.canonical(Labels.tidy(label))).distinct().toList());
    int[] places = places(levels);
    column.refuse(
        row -> places[factor.code(row)] < 0,
        row ->
            Dates.hasShape(factor.label(row))
                ? "is not clearly among the occasions given. Write its date there as"
                    + " year-month-day."
                : "is not among the occasions given. "
                    + Spelling.suggest(factor.label(row), levels));
    for (int i = 0; i < places.length; i++) {
      levels.set(places[i], labels.get(i));
    }
    return new Factor(List.copyOf(levels), factor.recode(places));
  }

  /** Each row's place among other occasions, or -1. */
  int[] among(List<String> others) {
    return factor.recode(places(others));
  }

  /** Labels match by their text, or failing that by the time that they name. */
  private int[] places(List<String> others) {
    int[] byText = Factor.positions(labels, others);
    if (Arrays.stream(byText).allMatch(place -> place >= 0)) {
      return byText;
    }
    List<Timeline> own = Timeline.of(labels);
    if (own.size() != 1) {
      if (Arrays.stream(byText).allMatch(place -> place < 0)) {
        refuseUnclearDates(own);
      }
      return byText;
    }
    List<int[]> byTime =
        Timeline.of(others).stream()
            .filter(timeline -> Set.copyOf(timeline.keys()).size() == others.size())
            .map(timeline -> Factor.positions(own.get(0).keys(), timeline.keys()))
            .toList();
    if (byTime.size() == 1) {
      return byTime.get(0);
    }
    List<int[]> complete =
        byTime.stream().filter(places -> Arrays.stream(places).allMatch(p -> p >= 0)).toList();
    return complete.size() == 1 ? complete.get(0) : byText;
  }

  private void refuseUnclearDates(List<Timeline> timelines) {
    for (int i = 0; i < labels.size(); i++) {
      if (timelines.size() > 1
          && !timelines.get(0).keys().get(i).equals(timelines.get(1).keys().get(i))) {
        throw problem(
            labels.get(i),
            "may have the day or the month first. Give the format setting dates = \"dmy\" or"
                + " \"mdy\", or write dates as year-month-day.");
      }
    }
    if (timelines.isEmpty() && labels.stream().anyMatch(Dates::isInNumbers)) {
      throw problem(
          labels.stream()
              .filter(label -> Dates.readings(List.of(label), Optional.empty()).isEmpty())
              .findFirst()
              .orElse(labels.get(0)),
          "cannot be read as a date along with the rest of the column. Correct the dates, give the"
              + " format setting dates = \"dmy\", \"mdy\" or \"ymd\", or "
              + GIVE_ORDER
              + ".");
    }
  }

  private void warnOfOrder(List<String> order, String cause) {
    column.warnOnce(
        "order",
        () ->
            Optional.of(
                "the occasions %s: %s. Each change is from the one before. To confirm or change this, %s."
                    .formatted(cause, Spelling.list(order), GIVE_ORDER)));
  }

  private InputException problem(String label, String causeAndRemedy) {
    int row = 0;
    while (!factor.label(row).equals(label)) {
      row++;
    }
    return column.problem(row, causeAndRemedy);
  }
}
