package dev.canvass.table;

import dev.canvass.input.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens users' text files. */
public final class TextFiles {
  private static final int BYTE_ORDER_MARK = 0xFEFF;

  private TextFiles() {}

  /** The whole text of a small file. */
  public static String read(Path file) {
    try (Reader reader = open(file)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static Reader open(Path file) throws IOException {
    BufferedReader reader = Files.newBufferedReader(file);
    try {
      reader.mark(1);
      if (reader.read() != BYTE_ORDER_MARK) {
        reader.reset();
      }
      return reader;
    } catch (IOException e) {
      reader.close();
      throw e;
    }
  }

  static InputException unreadable(Path file, @Nullable IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new InputException(
          file + " does not exist. Check the path; those in a model file start from its folder.");
    }
    if (cause instanceof CharacterCodingException) {
      return new InputException(file + " is not UTF-8 text. Save it as UTF-8.");
    }
    return new InputException(
        "%s cannot be read (%s). Check that it is a file that you may read."
            .formatted(file, cause));
  }
}
