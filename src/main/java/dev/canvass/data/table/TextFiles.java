package dev.canvass.data.table;

import dev.canvass.data.table.file.FileBytes;
import dev.canvass.data.table.file.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads users' text files, in the encodings that data files may have. */
public final class TextFiles {
  private TextFiles() {}

  /** The whole text of a small file. */
  public static String read(Path file) {
    return read(file, warning -> {});
  }

  /** The same, with a warning if the file is not Unicode. */
  public static String read(Path file, Consumer<String> warnings) {
    try (Reader reader = TextSource.of(new FileBytes(file), Optional.empty(), warnings).open()) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }
}
