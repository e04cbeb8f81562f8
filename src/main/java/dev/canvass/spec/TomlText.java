package dev.canvass.spec;

import dev.canvass.data.table.Numbers;
import java.util.Locale;
import org.tomlj.Toml;

/** Writes values as a model file has them. */
public final class TomlText {
  private TomlText() {}

  public static String quote(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }

  /** On one line, and in single quotation marks if that spares it backslashes. */
  static String quoteFormula(String text) {
    String line = text.strip().replaceAll("\\s*\\R\\s*", " ");
    return line.contains("\"") && !line.contains("'")
        ? "'" + line + "'"
        : '"' + line.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  static String key(String name) {
    return name.matches("[\\w-]+") ? name : quoteFormula(name);
  }

  static String number(double value) {
    return Numbers.format(value).toLowerCase(Locale.ROOT);
  }
}
