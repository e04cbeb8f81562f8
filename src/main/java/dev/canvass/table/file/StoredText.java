package dev.canvass.table.file;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Decodes the strings of a Stata, SPSS or SAS transport file, which often states no encoding. */
final class StoredText {
  private final Path file;
  private final Charset encoding;
  private final Consumer<String> warnings;
  private boolean warned;

  StoredText(Path file, Optional<Charset> known, Consumer<String> warnings) {
    this.file = file;
    this.encoding = known.orElse(StandardCharsets.UTF_8);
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

  /** The text of a field, without the spaces or the zero byte that end it. */
  String decode(byte[] bytes, int from, int width) {
    int length = 0;
    while (length < width && bytes[from + length] != 0) {
      length++;
    }
    while (length > 0 && bytes[from + length - 1] == ' ') {
      length--;
    }
    String text = new String(bytes, from, length, encoding);
    if (text.indexOf(0xFFFD) < 0 || isValid(ByteBuffer.wrap(bytes, from, length))) {
      return text;
    }
    // Replacement characters would make one label of two.
    String western = new String(bytes, from, length, EncodedText.WINDOWS_1252);
    if (!warned) {
      warned = true;
      warnings.accept(
          "%s has text that is not %s, which is read as Windows-1252, as in \"%.60s\". If that is wrong, give the format setting encoding."
              .formatted(file, encoding.name(), western));
    }
    return western;
  }

  private boolean isValid(ByteBuffer bytes) {
    try {
      encoding.newDecoder().decode(bytes);
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }
}
