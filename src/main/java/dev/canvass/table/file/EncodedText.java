package dev.canvass.table.file;

import dev.canvass.input.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text file with its encoding, in which all of it has been found valid. */
public final class EncodedText {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private static final int BYTE_ORDER_MARK = 0xFEFF;
  private static final String CHOOSE_ENCODING =
      "Save it as UTF-8, or for a data file name its encoding in the format setting encoding, such"
          + " as \"windows-1250\", \"windows-1251\" or \"GBK\".";

  // These three patterns match bytes, read as one character each.
  private static final Pattern ACCENTED_WORD = Pattern.compile("\\w{0,20}[\\x80-\\xFF]\\w{0,20}");
  private static final Pattern UTF_8_LETTER =
      Pattern.compile("[\\xC2-\\xC5\\xD0\\xD1][\\x80-\\xBF]|\\xE2[\\x80-\\xBF]{2}");
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x80-\\x9F\\xA1-\\xFF]{4}|[\\x81\\x8D\\x8F\\x90\\x9D]");

  private final FileBytes bytes;
  private final Charset charset;

  private EncodedText(FileBytes bytes, Charset charset) {
    this.bytes = bytes;
    this.charset = charset;
  }

  /** A byte-order mark counts before the declared encoding, and that before detection. */
  public static EncodedText of(
      FileBytes bytes, Optional<Charset> declared, Consumer<String> warnings) throws IOException {
    String start = bytes.start();
    Optional<Charset> known =
        marked(start)
            .or(() -> declared.filter(charset -> !charset.equals(StandardCharsets.UTF_16)))
            .or(() -> unmarkedUtf16(start))
            .or(() -> declared);
    if (known.isEmpty() && isBinary(start)) {
      throw FileKind.unsupported(bytes, "not text but a binary file");
    }
    EncodedText text = new EncodedText(bytes, known.orElse(StandardCharsets.UTF_8));
    if (text.isValid()) {
      return text;
    }
    if (known.isPresent()) {
      throw text.invalid("");
    }
    return text.asWestern(warnings);
  }

  Path path() {
    return bytes.path();
  }

  long lineInFile(long line) {
    return bytes.lineInFile(line);
  }

  /** The text after any byte-order mark. */
  public BufferedReader open() throws IOException {
    BufferedReader reader = lenient(charset);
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

  private static Optional<Charset> marked(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    return start.startsWith("\357\273\277")
        ? Optional.of(StandardCharsets.UTF_8)
        : Optional.empty();
  }

  /** Digits and separators have a zero byte in UTF-16, always on the same side. */
  private static Optional<Charset> unmarkedUtf16(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    return most > start.length() / 8 && most > 10 * Math.min(zeros[0], zeros[1])
        ? Optional.of(zeros[0] == most ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE)
        : Optional.empty();
  }

  /** NUL does not count, as fixed-width exports pad text with it. */
  private static boolean isBinary(String start) {
    long controls =
        start.chars().filter(c -> c > 0 && c < ' ' && !Character.isWhitespace(c)).count();
    return controls > 2 + start.length() / 50;
  }

  private boolean isValid() throws IOException {
    try (Reader strict = new InputStreamReader(bytes.open(), charset.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Nearly any bytes are valid Windows-1252, so the text must also look like it. */
  private EncodedText asWestern(Consumer<String> warnings) throws IOException {
    String example = "";
    try (BufferedReader lines = lenient(StandardCharsets.ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.chars().allMatch(c -> c <= Byte.MAX_VALUE)) {
          continue;
        }
        if (NOT_WESTERN.matcher(line).find() || UTF_8_LETTER.matcher(line).find()) {
          throw invalid(", and the file does not look like Windows-1252 either");
        }
        Matcher word = ACCENTED_WORD.matcher(line);
        if (example.isEmpty() && word.find()) {
          example = new String(word.group().getBytes(StandardCharsets.ISO_8859_1), WINDOWS_1252);
        }
      }
    }
    warnings.accept(
        "%s is not UTF-8, and is read as Windows-1252, with text such as \"%s\". If that is misspelt, give the format setting encoding."
            .formatted(path(), example));
    return new EncodedText(bytes, WINDOWS_1252);
  }

  private InputException invalid(String besides) throws IOException {
    try (BufferedReader reader = open()) {
      long line = 1 + reader.lines().takeWhile(text -> text.indexOf(0xFFFD) < 0).count();
      return new InputException(
          "%s, line %d is not valid %s text%s. %s"
              .formatted(path(), lineInFile(line), charset, besides, CHOOSE_ENCODING));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private BufferedReader lenient(Charset encoding) throws IOException {
    return new BufferedReader(new InputStreamReader(bytes.open(), encoding));
  }
}
