package dev.canvass.spec;

import org.tomlj.Toml;

/** Writes values as a model file has them. */
public final class TomlText {
  private TomlText() {}

  public static String quote(String text) {
    return "\"" + Toml.tomlEscape(text).toString().replace("\\'", "'") + "\"";
  }
}
