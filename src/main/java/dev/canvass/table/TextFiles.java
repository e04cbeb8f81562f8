package dev.canvass.table;

import dev.canvass.table.file.EncodedText;
import dev.canvass.table.file.FileBytes;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Optional;

/** Reads users' text files, in the encodings that data files may have. */
public final class TextFiles {
  private TextFiles() {}

  /** The whole text of a small file. */
  public static String read(Path file) {
    try (Reader reader =
        EncodedText.of(new FileBytes(file), Optional.empty(), warning -> {}).open()) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }
}
