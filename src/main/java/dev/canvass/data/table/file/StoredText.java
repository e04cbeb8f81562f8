package dev.canvass.data.table.file;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/** Decodes the strings of a Stata, SPSS or SAS file. */
final class StoredText {
  private final Path file;
  private final Charset encoding;

  /** A file that claims UTF-8 often holds the unconverted text of an older one. */
  private final boolean trusted;

  private final Consumer<String> warnings;
  private boolean warned;

  /** The encoding that the user declares counts before the one that the file states. */
  StoredText(
      Path file, Optional<Charset> declared, Optional<Charset> stated, Consumer<String> warnings) {
    this.file = file;
    this.encoding = declared.or(() -> stated).orElse(StandardCharsets.UTF_8);
    this.trusted = declared.isPresent() || !encoding.equals(StandardCharsets.UTF_8);
    this.warnings = warnings;
  }

  String decode(byte[] bytes) {
    return decode(bytes, 0, bytes.length);
  }

  String decode(ByteBuffer record, int from, int width) {
    byte[] field = new byte[width];
    record.get(from, field);
    return decode(field);
  }

  /**
   * The text of a field, without the spaces or the zero byte that end it. These programs cut text
   * at a number of bytes, and a letter that was cut in two is dropped.
   */
  String decode(byte[] bytes, int from, int width) {
    int length = 0;
    while (length < width && bytes[from + length] != 0) {
      length++;
    }
    while (length > 0 && bytes[from + length - 1] == ' ') {
      length--;
    }
    String text = new String(bytes, from, length, encoding);
    if (text.indexOf(0xFFFD) < 0) {
      return text;
    }
    byte[] field = Arrays.copyOfRange(bytes, from, from + length);
    CharBuffer wholeLetters = CharBuffer.allocate(length);
    if (!encoding.newDecoder().decode(ByteBuffer.wrap(field), wholeLetters, false).isError()
        && (trusted || Encodings.unicodeOf(field).isPresent())) {
      return wholeLetters.flip().toString();
    }
    String western = new String(field, Encodings.WESTERN);
    if (!warned) {
      warned = true;
      warnings.accept(
          "%s has text that is not %s, which is read as Windows-1252, with letters such as %s. If that is misspelt, give the format setting encoding, which is \"UTF-8\" where only a last letter was cut in two."
              .formatted(file, encoding.name(), Encodings.lettersBeyondAscii(western)));
    }
    return western;
  }
}
