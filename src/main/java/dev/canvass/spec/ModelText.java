package dev.canvass.spec;

import dev.canvass.data.table.TextFiles;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** A model file's text as editors save it, and its TOML. */
final class ModelText {
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern SPACES = Pattern.compile("\\p{Zs}");

  /** Valid TOML, but the parser loses its way after it unless the date is made text. */
  private static final Pattern DATE_ENDING_LIST =
      Pattern.compile("([\\[,]\\s*+)(\\d{4}-\\d\\d-\\d\\d)(\\s*+])");

  private ModelText() {}

  /** The text has line feeds, whatever line ends the file has. */
  static String read(Path file, Consumer<String> warnings) {
    if (file.toFile().length() <= MOST_BYTES) {
      String text = TextFiles.read(file, warnings);
      if (text.length() <= MOST_BYTES) {
        return text.replace("\r\n", "\n").replace('\r', '\n');
      }
    }
    throw new InputException(
        file + " is over 1 MB, too large for a model file. Give the .toml file, not the data.");
  }

  /** Text that was copied from a web page has no-break spaces. */
  static String withPlainSpaces(String text) {
    return SPACES.matcher(text).replaceAll(" ");
  }

  static TomlTable parse(String text, String source) {
    TomlParseResult result;
    try {
      result = Toml.parse(text);
      if (result.hasErrors()) {
        result =
            Toml.parse(DATE_ENDING_LIST.matcher(withPlainSpaces(text)).replaceAll("$1\"$2\"$3"));
      }
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      // The parser reports most faults, but fails outright on some, such as very deep nesting.
      throw new InputException(
          source + " is not valid TOML. Check its brackets and quotation marks.", e);
    }
    if (result.hasErrors()) {
      TomlParseError error = result.errors().get(0);
      throw new InputException(
          "%s, line %d is not valid TOML: %s. Write key = value, with text in straight quotation marks, a point in decimals, and / in paths."
              .formatted(source, error.position().line(), error.getMessage()));
    }
    return result;
  }
}
