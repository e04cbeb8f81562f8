package dev.canvass.spec;

import dev.canvass.formula.variable.Constants;
import dev.canvass.model.family.Counting;
import dev.canvass.model.family.ResponseSettings;
import dev.canvass.model.family.Transformation;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/**
 * The settings that give the sample's numbers their meaning, as a model file with no defaults left
 * out.
 */
public final class Definition {
  /** The heading of its last table, if it has one. */
  public static final String SPREAD = "[spread]";

  private static final String LEARNT = "learnt";
  private static final String ORDERS = "learnt_orders";
  private static final String DATES = "learnt_dates";

  private Definition() {}

  public static String of(Specification specification) {
    List<String> lines =
        new ArrayList<>(List.of("formula = " + quote(specification.model().formula().text())));
    if (specification.model().occasion() != null) {
      lines.add("occasion = " + quote(specification.model().occasion()));
    }
    if (!specification.model().occasionOrder().isEmpty()) {
      lines.add("occasions = " + list(specification.model().occasionOrder()));
    }
    if (specification.model().unit() != null) {
      lines.add("unit = " + quote(specification.model().unit()));
    }
    lines.add("panel = " + specification.model().panel());
    if (!specification.model().perOccasion()) {
      lines.add("per_occasion = false");
    }
    for (String name : specification.model().formula().responses()) {
      ResponseSettings response =
          specification
              .model()
              .responses()
              .getOrDefault(name, ResponseSettings.of(new Transformation.Identity()));
      lines.add("\n[response." + quote(name) + "]");
      Counting counting = response.counting();
      if (counting != null) {
        lines.add("family = " + quote(counting.family().name()));
        Optional.ofNullable(counting.trials())
            .ifPresent(trials -> lines.add("trials = " + quote(trials.label())));
        Optional.ofNullable(counting.success())
            .ifPresent(label -> lines.add("success = " + quote(label)));
        continue;
      }
      lines.add(transformation(response));
      lines.add("shift = " + number(response.shift()));
      lines.add("bounds = [%s, %s]".formatted(number(response.lower()), number(response.upper())));
      lines.add("at_bounds = " + quote(response.truncated() ? "truncate" : "censor"));
      Optional.ofNullable(response.error())
          .ifPresent(error -> lines.add(error.key() + " = " + quote(error.column())));
      if (response.step() > 0) {
        lines.add("step = " + number(response.step()));
      }
    }
    if (!specification.model().spread().isConstant()) {
      lines.add("\n" + SPREAD + "\nformula = " + quote(specification.model().spread().text()));
    }
    return String.join("\n", lines) + "\n";
  }

  /**
   * What follows {@link #of} in a stored definition: the constants that the formula has learnt, and
   * the stated levels and contrasts of the model's columns.
   */
  public static String learnt(SampleTable sample) {
    return constants(sample) + levels(sample) + codings(sample);
  }

  /** Whether a reader that knows no [levels] would misread the stored sample. */
  public static boolean hasLevels(SampleTable sample) {
    return !levels(sample).isEmpty();
  }

  /** Whether a reader that knows no contrasts, scores or dates would misread the stored sample. */
  public static boolean hasCodings(SampleTable sample) {
    return !codings(sample).isEmpty();
  }

  /** The [contrasts] table, or nothing if none are stated. */
  public static String contrasts(SampleTable sample) {
    return table("contrasts", ContrastsSection.lines(sample.constants().contrasts()));
  }

  private static String codings(SampleTable sample) {
    Constants constants = sample.constants();
    return contrasts(sample)
        + table(ORDERS, lines(constants.orders(), Definition::list))
        + table(DATES, lines(constants.dates(), unit -> quote(unit.name())));
  }

  /** In the labels' one form, which is that of the stored sample. */
  private static String levels(SampleTable sample) {
    return table(
        "levels",
        sample.columns().stream()
            .map(sample.table()::column)
            .filter(column -> !column.statedLevels().isEmpty())
            .map(column -> quote(column.name()) + " = " + list(column.factor().levels()))
            .toList());
  }

  private static String constants(SampleTable sample) {
    return table(
        LEARNT,
        lines(
            sample.constants().all(),
            values -> Arrays.toString(values).replace("NaN", "nan").replace("Infinity", "inf")));
  }

  private static <T> List<String> lines(Map<String, T> values, Function<T, String> text) {
    return values.entrySet().stream()
        .map(each -> quote(each.getKey()) + " = " + text.apply(each.getValue()))
        .toList();
  }

  private static String table(String name, List<String> lines) {
    return lines.isEmpty() ? "" : "\n[" + name + "]\n" + String.join("\n", lines) + "\n";
  }

  private static String transformation(ResponseSettings response) {
    Transformation g = response.transformation();
    if (g instanceof Transformation.Power power) {
      return "transform = \"power\"\nlambda = " + number(power.lambda());
    }
    if (g instanceof Transformation.BoxCox boxCox) {
      return "transform = \"box-cox\""
          + (response.learnsLambda() ? "" : "\nlambda = " + number(boxCox.lambda()));
    }
    return "transform = " + quote(g.label());
  }

  private static String number(double value) {
    return Numbers.format(value).toLowerCase(Locale.ROOT);
  }

  /** As a TOML list of strings. */
  static String list(List<String> texts) {
    return texts.stream().map(Definition::quote).collect(Collectors.joining(", ", "[", "]"));
  }

  /** As a TOML string. */
  public static String quote(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }
}
