package dev.canvass.data.table;

import dev.canvass.data.table.file.FileKind;
import dev.canvass.data.table.time.DateOrder;
import dev.canvass.input.InputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the user says of a data file's form. Whatever is left out is detected. */
public record FileFormat(Map<String, String> settings) implements Serializable {
  public static final List<String> KEYS =
      List.of(
          "encoding",
          "separator",
          "decimal",
          "dates",
          "missing",
          "header_row",
          "last_row",
          "row_numbers",
          "sheet",
          "value_labels",
          "apostrophes");
  public static final FileFormat DETECTED = new FileFormat(Map.of());

  /** What stands between the marks in the setting missing. */
  public static final String LIST_SEPARATOR = "|";

  public FileFormat {
    settings = Map.copyOf(settings);
    new TreeMap<>(settings).forEach(FileFormat::check);
  }

  /** Warns of the settings that a kind of file has no use for. */
  void warnOfIdle(String file, FileKind kind, Consumer<String> warnings) {
    for (String key : KEYS) {
      boolean applies =
          switch (key) {
            case "separator", "apostrophes" -> kind == FileKind.TEXT;
            case "sheet" -> kind == FileKind.WORKBOOK;
            case "header_row", "row_numbers" -> !kind.describesItself();
            case "encoding" -> kind != FileKind.WORKBOOK && kind != FileKind.PARQUET;
            case "value_labels" -> kind == FileKind.STATA || kind == FileKind.SPSS;
            default -> true;
          };
      if (!applies && settings.containsKey(key)) {
        warnings.accept(
            "%s: the format setting %s has no effect on this kind of file.".formatted(file, key));
      }
    }
  }

  Optional<Charset> encoding() {
    return setting("encoding").map(FileFormat::charset);
  }

  Optional<Character> separator() {
    return setting("separator").map(FileFormat::separator);
  }

  Optional<Character> decimalMark() {
    return setting("decimal").map(FileFormat::decimalMark);
  }

  Optional<DateOrder> dateOrder() {
    return setting("dates").map(FileFormat::dateOrder);
  }

  /** The further cells that stand for no value. */
  Set<String> missingMarks() {
    return setting("missing").stream()
        .flatMap(marks -> Arrays.stream(marks.split(Pattern.quote(LIST_SEPARATOR))))
        .map(Labels::tidy)
        .collect(Collectors.toSet());
  }

  Optional<Integer> headerRow() {
    return setting("header_row").map(value -> row("header_row", value));
  }

  Optional<Integer> lastRow() {
    return setting("last_row").map(value -> row("last_row", value));
  }

  /** Whether rows are numbered from the first below the header, as in a data frame. */
  boolean numbersDataRows() {
    return "data".equals(settings.get("row_numbers"));
  }

  Optional<String> sheet() {
    return setting("sheet");
  }

  boolean usesValueLabels() {
    return !"ignore".equals(settings.get("value_labels"));
  }

  /** Whether an apostrophe before a label such as -5 to 0 is a part of the label. */
  boolean keepsApostrophes() {
    return "keep".equals(settings.get("apostrophes"));
  }

  /** The same format, with one setting added or changed. */
  public FileFormat with(String key, String value) {
    Map<String, String> changed = new TreeMap<>(settings);
    changed.put(key, value);
    return new FileFormat(changed);
  }

  private Optional<String> setting(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  private static void check(String key, String value) {
    switch (key) {
      case "encoding" -> charset(value);
      case "separator" -> separator(value);
      case "decimal" -> decimalMark(value);
      case "dates" -> dateOrder(value);
      case "header_row", "last_row" -> row(key, value);
      case "value_labels" -> requireEither(key, value, "use", "ignore");
      case "apostrophes" -> requireEither(key, value, "drop", "keep");
      case "row_numbers" -> requireEither(key, value, "file", "data");
      case "missing", "sheet" -> {}
      default ->
          throw new InputException(
              "A file format has no setting \"%s\". %s"
                  .formatted(key, Spelling.suggest(key, KEYS)));
    }
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw invalid("encoding", name, "a name such as \"UTF-8\" or \"windows-1250\"");
    }
  }

  private static char separator(String value) {
    String character =
        switch (value) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          case "comma" -> ",";
          case "semicolon" -> ";";
          default -> value;
        };
    if (!character.matches("[\t \\p{Punct}&&[^\"]]")) {
      throw invalid("separator", value, "one sign such as \";\", or \"tab\" or \"space\"");
    }
    return character.charAt(0);
  }

  private static char decimalMark(String value) {
    return switch (value) {
      case ".", "point" -> Numerals.POINT;
      case ",", "comma" -> Numerals.COMMA;
      default -> throw invalid("decimal", value, "\".\" or \",\"");
    };
  }

  private static DateOrder dateOrder(String value) {
    return Arrays.stream(DateOrder.values())
        .filter(order -> order.name().equalsIgnoreCase(value))
        .findFirst()
        .orElseThrow(() -> invalid("dates", value, "\"dmy\", \"mdy\" or \"ymd\""));
  }

  private static void requireEither(String key, String value, String first, String second) {
    if (!value.equals(first) && !value.equals(second)) {
      throw invalid(key, value, "\"%s\" or \"%s\"".formatted(first, second));
    }
  }

  private static int row(String key, String value) {
    if (!value.matches("[1-9]\\d{0,8}")) {
      throw invalid(key, value, "a row's number, from 1");
    }
    return Integer.parseInt(value);
  }

  private static InputException invalid(String key, String value, String wanted) {
    return new InputException(
        "The format setting %s cannot be %s. Give %s."
            .formatted(key, Spelling.quote(value), wanted));
  }
}
