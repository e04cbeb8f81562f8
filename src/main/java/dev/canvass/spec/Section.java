package dev.canvass.spec;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of a model file, read with messages that name the file, the line and the key. */
record Section(String source, String title, TomlTable table) {
  private static final String TEXT = "text in quotation marks";
  private static final String NUMBER = "a number, without quotation marks";

  /** Refuses any other key. */
  Section allow(List<String> keys) {
    for (String key : keys()) {
      if (!keys.contains(key)) {
        throw problem(
            key,
            "is not a key %s. %s"
                .formatted(
                    title.isEmpty() ? "at the top of a model file" : "of " + title,
                    keys.isEmpty() ? "Remove it." : Spelling.suggest(key, keys)));
      }
    }
    return this;
  }

  /** In the file's order. */
  List<String> keys() {
    return table.keySet().stream()
        .sorted(Comparator.comparingInt(this::line).thenComparing(key -> key))
        .toList();
  }

  /** Applies a step for each key, in the file's order. */
  <T> T fold(T start, BiFunction<String, T, T> step) {
    T value = start;
    for (String key : keys()) {
      value = step.apply(key, value);
    }
    return value;
  }

  /** Applies a reader to the table of this name, if there is one. */
  <T> T read(String key, T before, BiFunction<Section, T, T> reader) {
    return section(key).map(inner -> reader.apply(inner, before)).orElse(before);
  }

  boolean has(String key) {
    return table.contains(List.of(key));
  }

  Optional<Object> value(String key) {
    return Optional.ofNullable(table.get(List.of(key)));
  }

  Optional<String> text(String key) {
    return typed(key, String.class, TEXT);
  }

  Optional<Boolean> flag(String key) {
    return typed(key, Boolean.class, "true or false, without quotation marks");
  }

  Optional<Double> number(String key) {
    return typed(key, Number.class, NUMBER).map(Number::doubleValue);
  }

  Optional<Long> whole(String key) {
    return typed(key, Long.class, "a whole number, without a point or quotation marks");
  }

  Optional<Integer> count(String key, int least) {
    return whole(key)
        .map(
            value -> {
              if (value < least || value > Integer.MAX_VALUE) {
                throw problem(
                    key,
                    "is %d. Give a number from %d to %d."
                        .formatted(value, least, Integer.MAX_VALUE));
              }
              return value.intValue();
            });
  }

  Optional<String> choice(String key, List<String> choices) {
    return text(key).map(choice -> among(key, choice, choices));
  }

  /** One choice, or a list of them. */
  List<String> choices(String key, List<String> choices) {
    return texts(key).stream().map(choice -> among(key, choice, choices)).toList();
  }

  /** One text, or a list of them. */
  List<String> texts(String key) {
    return each(key).stream().map(value -> as(key, value, String.class, TEXT)).toList();
  }

  /** One number, or a list of them. */
  List<Double> numbers(String key) {
    return each(key).stream()
        .map(value -> as(key, value, Number.class, NUMBER).doubleValue())
        .toList();
  }

  /** One value, or a list of them; none if the key is absent. */
  List<Object> each(String key) {
    List<Object> values = listed(key);
    if (has(key) && values.isEmpty()) {
      throw problem(key, "is an empty list. Fill it in, or remove it.");
    }
    return values;
  }

  Optional<List<Object>> list(String key) {
    return typed(key, TomlArray.class, "a list in square brackets").map(TomlArray::toList);
  }

  /** A text, a number or a date, or a list of them, as text. */
  List<String> labels(String key) {
    List<Object> values = listed(key);
    if (values.stream()
        .anyMatch(value -> value instanceof TomlArray || value instanceof TomlTable)) {
      throw problem(key, "holds a table or a list within a list. Give text, numbers or dates.");
    }
    return values.stream().map(Object::toString).toList();
  }

  Optional<Section> section(String key) {
    String name =
        title.isEmpty()
            ? "[" + key + "]"
            : title.substring(0, title.length() - 1) + "." + key + "]";
    return typed(key, TomlTable.class, "a table headed " + name)
        .map(inner -> new Section(source, name, inner));
  }

  /** The tables headed [[key]]. */
  List<Section> sections(String key) {
    String name = "[[" + key + "]]";
    String wanted = "tables that are each headed " + name;
    List<Section> sections = new ArrayList<>();
    for (Object element :
        typed(key, TomlArray.class, wanted).map(TomlArray::toList).orElse(List.of())) {
      if (!(element instanceof TomlTable inner)) {
        throw problem(key, "must be " + wanted + ".");
      }
      sections.add(new Section(source, name, inner));
    }
    return sections;
  }

  /** Runs a step whose own refusal does not know where the key is. */
  <T> T at(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw new InputException(place(key) + ": " + e.getMessage(), e);
    }
  }

  InputException missing(String key, String example) {
    return new InputException(
        "%s: %s needs \"%s\". Add a line such as %s = %s."
            .formatted(source, title.isEmpty() ? "the model" : title, key, key, example));
  }

  /** The text continues after the key. */
  InputException problem(String key, String causeAndRemedy) {
    return new InputException("%s: \"%s\" %s".formatted(place(key), key, causeAndRemedy));
  }

  /** A warning that a key has no effect. */
  String idle(String key, String because) {
    return "%s: \"%s\" has no effect, since %s. Remove it.".formatted(place(key), key, because);
  }

  private <T> Optional<T> typed(String key, Class<T> type, String wanted) {
    return value(key).map(value -> as(key, value, type, wanted));
  }

  private <T> T as(String key, Object value, Class<T> type, String wanted) {
    if (!type.isInstance(value)) {
      String found =
          value instanceof TomlTable
              ? "a table"
              : value instanceof TomlArray ? "a list" : value.toString();
      throw problem(key, "is %s, and must be %s.".formatted(found, wanted));
    }
    return type.cast(value);
  }

  private List<Object> listed(String key) {
    return value(key)
        .map(value -> value instanceof TomlArray array ? array.toList() : List.of(value))
        .orElse(List.of());
  }

  private String among(String key, String choice, List<String> choices) {
    if (!choices.contains(choice)) {
      throw problem(
          key, "cannot be \"%s\". %s".formatted(choice, Spelling.suggest(choice, choices)));
    }
    return choice;
  }

  private String place(String key) {
    return line(key) == 0 ? source : source + ", line " + line(key);
  }

  private int line(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? 0 : position.line();
  }
}
