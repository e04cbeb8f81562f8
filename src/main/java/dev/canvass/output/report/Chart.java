package dev.canvass.output.report;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The data of one figure. The function of its kind's name in figures.js draws it, or maps.js. */
final class Chart {
  /** Coordinates keep this many digits of their range: finer than any screen or printer. */
  private static final int DIGITS = 5;

  private final String kind;
  private final Map<String, Object> fields = new LinkedHashMap<>();

  Chart(String kind) {
    this.kind = kind;
  }

  /** Adds a string, a number, an array of numbers or a list of any of these. */
  Chart with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** Adds the figure. Its title and caption are static text, and an empty one is left out. */
  void addTo(Html html, String title, String caption) {
    html.wrap(
        "figure",
        () -> {
          if (!title.isEmpty()) {
            html.element("h4", title);
          }
          html.element(
              "div", "", "class", "chart " + kind, "role", "img", "aria-label", title + " " + kind);
          html.source("script", json(fields), "type", "application/json", "data-kind", kind);
          if (!caption.isEmpty()) {
            html.element("figcaption", caption);
          }
        });
  }

  /** JSON in which no character can start markup. A number that is not finite is null. */
  static String json(Object value) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setHtmlSafe(true);
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonWriter json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.beginObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        write(json.name(field.getKey().toString()), field.getValue());
      }
      json.endObject();
    } else if (value instanceof List<?> list) {
      json.beginArray();
      for (Object item : list) {
        write(json, item);
      }
      json.endArray();
    } else if (value instanceof double[] coordinates) {
      json.beginArray();
      for (double coordinate : shortened(coordinates)) {
        number(json, coordinate);
      }
      json.endArray();
    } else if (value instanceof int[] counts) {
      json.beginArray();
      for (int count : counts) {
        json.value(count);
      }
      json.endArray();
    } else if (value instanceof Number number) {
      number(json, number.doubleValue());
    } else {
      json.value((String) value);
    }
  }

  private static void number(JsonWriter json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.value(value);
    } else {
      json.nullValue();
    }
  }

  /** Rounds relative to the range and not the size, so that a large offset hides no detail. */
  private static double[] shortened(double[] values) {
    DoubleSummaryStatistics finite =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double range = finite.getMax() - finite.getMin();
    if (!(range > 1e-290 && Double.isFinite(range))) {
      return values;
    }
    int decimals = DIGITS - 1 - Rounding.exponent(range);
    double power = Math.pow(10, Math.abs(decimals));
    return Arrays.stream(values)
        .map(v -> decimals > 0 ? Math.rint(v * power) / power : Math.rint(v / power) * power)
        .toArray();
  }
}
