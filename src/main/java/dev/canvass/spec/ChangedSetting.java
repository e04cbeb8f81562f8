package dev.canvass.spec;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.canvass.design.DesignSettings;
import dev.canvass.formula.Formula;
import dev.canvass.runtime.value.Records;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A setting in which two specifications differ. They are compared as JSON, so no setting can be
 * left out.
 *
 * @param key its dotted key in a model file, such as {@code response.income.shift}
 * @param before its old value, as a model file has it
 */
public record ChangedSetting(String key, String before, String now) {
  private static final int MOST_STATED = 3;
  private static final String ABSENT = "absent";

  /** The groups whose keys stand at the top of a model file. */
  private static final Set<String> UNTITLED = Set.of("model", "estimates");

  /** The model file's words for values that are held as a flag or a number. */
  private static final Map<String, Map<String, String>> WORDS =
      Map.of(
          "model", flag("as-written", "adaptive"),
          "sampler.scheme", flag("expanded", "centred"),
          "sampler.thin", Map.of(Integer.toString(SamplerSettings.AUTOMATIC), "\"auto\""),
          "population.covariates", flag("values", "means"),
          "population.clusters", Map.of("0", ABSENT),
          "population.selection", flag("equal", "proportional"),
          "population.incomplete_rows", flag("refuse", "drop"),
          "population.large_cells", flag("whole", "units"),
          "design.replicates.centre", flag("mean", "estimate"));

  /**
   * Lists them in the order of the settings. Spacing in a formula is no difference, and nor is a
   * file's name: callers compare the contents.
   */
  public static List<ChangedSetting> between(Specification before, Specification now) {
    JsonObject old = SpecificationJson.tree(before);
    JsonObject changed = SpecificationJson.tree(speltLike(before, now));
    List<ChangedSetting> found = new ArrayList<>();
    for (String group : old.keySet()) {
      collect(UNTITLED.contains(group) ? "" : group, old.get(group), changed.get(group), found);
    }
    return found;
  }

  /** Such as {@code sampler.seed was 1, and is now 2}, for the first few. */
  public static String describe(List<ChangedSetting> differences) {
    return differences.stream()
            .limit(MOST_STATED)
            .map(each -> "%s was %s, and is now %s".formatted(each.key, each.before, each.now))
            .collect(Collectors.joining("; "))
        + (differences.size() > MOST_STATED
            ? "; and %d more".formatted(differences.size() - MOST_STATED)
            : "");
  }

  private static void collect(
      String key, JsonElement before, JsonElement now, List<ChangedSetting> found) {
    if (before instanceof JsonObject old && now instanceof JsonObject changed) {
      Set<String> names = new LinkedHashSet<>(old.keySet());
      names.addAll(changed.keySet());
      for (String name : names) {
        collect(
            key.isEmpty() ? name : key + "." + name,
            old.has(name) ? old.get(name) : JsonNull.INSTANCE,
            changed.has(name) ? changed.get(name) : JsonNull.INSTANCE,
            found);
      }
    } else if (before instanceof JsonArray old
        && now instanceof JsonArray changed
        && (holdsTables(old) || holdsTables(changed))) {
      IntStream.range(0, Math.max(old.size(), changed.size()))
          .forEach(i -> collect("%s[%d]".formatted(key, i + 1), at(old, i), at(changed, i), found));
    } else if (!before.toString().equals(now.toString())) {
      found.add(new ChangedSetting(key, words(key, before), words(key, now)));
    }
  }

  private static boolean holdsTables(JsonArray list) {
    return !list.isEmpty() && list.get(0).isJsonObject();
  }

  private static JsonElement at(JsonArray list, int index) {
    return index < list.size() ? list.get(index) : JsonNull.INSTANCE;
  }

  private static String words(String key, JsonElement value) {
    String plain = value.isJsonNull() ? ABSENT : toml(value);
    return WORDS.getOrDefault(key, Map.of()).getOrDefault(plain, plain);
  }

  private static String toml(JsonElement value) {
    if (value instanceof JsonObject table) {
      return table.entrySet().stream()
          .filter(entry -> !entry.getValue().isJsonNull())
          .map(entry -> entry.getKey() + " = " + toml(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof JsonArray list) {
      return list.asList().stream()
          .map(ChangedSetting::toml)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return value.toString();
  }

  private static Map<String, String> flag(String off, String on) {
    return Map.of("false", '"' + off + '"', "true", '"' + on + '"');
  }

  /** The later specification, with the earlier one's text for each formula that means the same. */
  private static Specification speltLike(Specification before, Specification now) {
    Specification spelt = now;
    if (meaning(before.model().formula()).equals(meaning(now.model().formula()))) {
      spelt = spelt.with(ModelSettings::formula, before.model().formula());
    }
    if (before.model().spread().isSameAs(now.model().spread())) {
      spelt = spelt.with(ModelSettings::spread, before.model().spread());
    }
    DesignSettings old = before.estimates().design();
    DesignSettings changed = now.estimates().design();
    if (old != null
        && changed != null
        && old.calibrated() != null
        && changed.calibrated() != null
        && DesignSettings.calibrationTerms(old.calibrated())
            .equals(DesignSettings.calibrationTerms(changed.calibrated()))) {
      spelt = spelt.with(DesignSettings::calibrated, old.calibrated());
    }
    return spelt;
  }

  /** The parsed formula without its text, and without what a sample has settled. */
  private static Formula meaning(Formula formula) {
    return Records.with(Formula.parse(formula.text()), Formula::text, "");
  }
}
