package dev.canvass.table;

import dev.canvass.input.InputException;
import java.util.List;
import java.util.Map;

/** What the user says of a data file's form. Whatever is left out is detected. */
public record FileFormat(Map<String, String> settings) {
  public static final FileFormat DETECTED = new FileFormat(Map.of());
  public static final List<String> KEYS = List.of();

  public FileFormat {
    for (String key : settings.keySet()) {
      if (!KEYS.contains(key)) {
        throw new InputException(
            "A file format has no setting \"%s\". %s".formatted(key, Spelling.suggest(key, KEYS)));
      }
    }
    settings = Map.copyOf(settings);
  }
}
