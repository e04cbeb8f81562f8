package dev.canvass.job;

import dev.canvass.model.family.ResponseSettings;
import dev.canvass.model.family.Transformation;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Numbers;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/**
 * The settings that give the sample's numbers their meaning, as a model file with no defaults left
 * out.
 */
public final class Definition {
  private Definition() {}

  public static String of(Settings settings) {
    List<String> lines = new ArrayList<>(List.of("formula = " + quote(settings.formula.text())));
    if (settings.occasion != null) {
      lines.add("occasion = " + quote(settings.occasion));
    }
    if (!settings.occasionOrder.isEmpty()) {
      lines.add(
          settings.occasionOrder.stream()
              .map(Definition::quote)
              .collect(Collectors.joining(", ", "occasions = [", "]")));
    }
    if (settings.unit != null) {
      lines.add("unit = " + quote(settings.unit));
    }
    lines.add("panel = " + settings.panel);
    if (!settings.perOccasion) {
      lines.add("per_occasion = false");
    }
    for (String name : settings.formula.responses()) {
      ResponseSettings response =
          settings.responses.getOrDefault(name, ResponseSettings.of(new Transformation.Identity()));
      lines.add("\n[response." + quote(name) + "]");
      lines.add(transformation(response));
      lines.add("shift = " + number(response.shift()));
      lines.add("bounds = [%s, %s]".formatted(number(response.lower()), number(response.upper())));
      lines.add("at_bounds = " + quote(response.truncated() ? "truncate" : "censor"));
    }
    return String.join("\n", lines) + "\n";
  }

  /** The sample that a stored definition makes of a stored table. */
  public static SampleTable apply(String definition, Table table) {
    Settings settings = ModelFile.definition(definition, table);
    return SampleTable.of(table, settings.roles(), settings.responses, warning -> {});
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

  private static String quote(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }
}
