package dev.canvass.table.file;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Decodes the strings of a Stata, SPSS or SAS file, which often states no encoding. */
final class StoredText {
  private static final Pattern SMALL_ENDING = Pattern.compile("\\p{ASCII}*+\\p{Ll}");
  private static final Pattern CAPITAL_ENDING = Pattern.compile("\\p{ASCII}*+(?<![a-z])\\P{Ll}");

  private final Path file;
  private final Charset encoding;
  private final boolean stated;
  private final Consumer<String> warnings;
  private boolean warned;

  StoredText(Path file, Optional<Charset> known, Consumer<String> warnings) {
    this.file = file;
    this.encoding = known.orElse(StandardCharsets.UTF_8);
    this.stated = known.isPresent();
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
    ByteBuffer rest = ByteBuffer.wrap(bytes, from, length);
    CharBuffer whole = CharBuffer.allocate(length);
    boolean valid = !encoding.newDecoder().decode(rest, whole, false).isError();
    // Replacement characters would make one label of two.
    String western = new String(bytes, from, length, EncodedText.WINDOWS_1252);
    if (valid && !(rest.remaining() == 1 && endsInWesternLetter(western))) {
      return whole.flip().toString();
    }
    if (!warned) {
      warned = true;
      warnings.accept(
          "%s has text that is not %s, which is read as Windows-1252, as in \"%.60s\". If that is wrong, give the format setting encoding."
              .formatted(file, encoding.name(), western));
    }
    return western;
  }

  /**
   * The last byte of "café" in Windows-1252 could also start a letter of UTF-8. The first byte of
   * an accented Latin letter in UTF-8 reads as a capital, which ends only a word of capitals.
   */
  private boolean endsInWesternLetter(String western) {
    return SMALL_ENDING.matcher(western).matches()
        || (!stated && CAPITAL_ENDING.matcher(western).matches());
  }
}
