package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** A file's content as text, which can be read any number of times. */
public final class TextSource {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int EXCERPT_BYTES = 1 << 20;
  private static final String REMEDY =
      "save the file as UTF-8, or for a data file name its encoding in the format setting encoding,"
          + " such as \"windows-1250\", \"windows-1251\" or \"GBK\".";

  private final FileBytes bytes;
  private final Charset charset;
  private final boolean marked;

  private TextSource(FileBytes bytes, Charset charset, boolean marked) {
    this.bytes = bytes;
    this.charset = charset;
    this.marked = marked;
  }

  /**
   * The declared encoding counts, unless it is UTF-16 of no stated order, or the file is marked.
   */
  public static TextSource of(
      FileBytes bytes, Optional<Charset> declared, Consumer<String> warnings) throws IOException {
    byte[] excerpt = excerpt(bytes);
    Optional<Charset> unicode =
        excerpt.length == 0 ? Optional.empty() : Encodings.unicodeOf(excerpt);
    Charset found = unicode.orElse(Encodings.WESTERN);
    String text = new String(excerpt, found);
    boolean marked = text.startsWith(BYTE_ORDER_MARK);
    if (declared.isEmpty() && unicode.isEmpty()) {
      FileKind.refuseBinary(bytes);
      warnOfWestern(bytes.path(), text, warnings);
    }
    boolean overruled =
        marked || (unicode.isPresent() && declared.equals(Optional.of(StandardCharsets.UTF_16)));
    return new TextSource(bytes, overruled ? found : declared.orElse(found), marked);
  }

  Path path() {
    return bytes.path();
  }

  long lineInFile(long line) {
    return bytes.lineInFile(line);
  }

  /** The text after any byte-order mark. The reader refuses bytes that are not valid. */
  public BufferedReader open() throws IOException {
    InputStream in = bytes.open();
    in.skipNBytes(marked ? BYTE_ORDER_MARK.getBytes(charset).length : 0);
    return new BufferedReader(
        new FilterReader(new InputStreamReader(in, charset.newDecoder())) {
          @Override
          public int read(char[] buffer, int offset, int length) throws IOException {
            try {
              return super.read(buffer, offset, length);
            } catch (CharacterCodingException e) {
              throw invalid();
            }
          }
        });
  }

  /**
   * The blocks that can tell the encoding, however late they come in a large file. A block of ASCII
   * tells nothing, except for the zero bytes of UTF-16 in the first.
   */
  private static byte[] excerpt(FileBytes bytes) throws IOException {
    ByteArrayOutputStream excerpt = new ByteArrayOutputStream();
    byte[] block = new byte[BLOCK_BYTES];
    try (InputStream in = bytes.open()) {
      int length = in.readNBytes(block, 0, BLOCK_BYTES);
      for (int least = 1; length > 0 && excerpt.size() < EXCERPT_BYTES; least = 0) {
        if (hasByteBelow(least, block, length)) {
          excerpt.write(block, 0, length);
        }
        length = in.readNBytes(block, 0, BLOCK_BYTES);
      }
    }
    return excerpt.toByteArray();
  }

  /** Java's bytes beyond ASCII are negative. */
  private static boolean hasByteBelow(int least, byte[] block, int length) {
    for (int i = 0; i < length; i++) {
      if (block[i] < least) {
        return true;
      }
    }
    return false;
  }

  private static void warnOfWestern(Path file, String text, Consumer<String> warnings) {
    String letters = Encodings.lettersBeyondAscii(text);
    if (!letters.isEmpty()) {
      warnings.accept(
          "%s is not UTF-8, and is read as Windows-1252, with letters such as %s. If that is misspelt, %s"
              .formatted(file, letters, REMEDY));
    }
  }

  private InputException invalid() throws IOException {
    try (BufferedReader lenient =
        new BufferedReader(new InputStreamReader(bytes.open(), charset))) {
      long line = 1 + lenient.lines().takeWhile(text -> text.indexOf(0xFFFD) < 0).count();
      return new InputException(
          "%s, line %d is not valid %s text. Correct it, %s"
              .formatted(path(), lineInFile(line), charset, REMEDY));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
