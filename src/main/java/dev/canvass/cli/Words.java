package dev.canvass.cli;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How constants are spelt on the command line and in results. */
final class Words {
  private Words() {}

  /** Spells a flag as R and spreadsheets read it. */
  static String flag(boolean value) {
    return value ? "TRUE" : "FALSE";
  }

  static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant that an option's value names. */
  static <T extends Enum<T>> T choose(String option, String value, T[] constants) {
    List<String> words = Arrays.stream(constants).map(Words::of).toList();
    int index = words.indexOf(value.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          "%s cannot be \"%s\". %s".formatted(option, value, Spelling.suggest(value, words)));
    }
    return constants[index];
  }
}
