package dev.canvass.data.table.file;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Asks ICU which encoding some bytes are in. */
public final class Encodings {
  /** Text that is not Unicode, and whose encoding is not stated, is read in this code page. */
  public static final Charset WESTERN = Charset.forName("windows-1252");

  /** ICU gives a confidence of up to 15 to an encoding that it merely cannot rule out. */
  private static final int WITHOUT_EVIDENCE = 15;

  private static final int RUNS_SHOWN = 5;
  private static final Pattern BEYOND_ASCII = Pattern.compile("(?<!\\P{ASCII})\\P{ASCII}{1,3}");

  private Encodings() {}

  /**
   * The encoding of Unicode that the bytes show, if any. ICU is not asked about code pages, since
   * it tells them apart by the statistics of prose, which the few words of a table do not have.
   */
  @SuppressWarnings("deprecation") // ICU marks as deprecated the methods that may yet change.
  static Optional<Charset> unicodeOf(byte[] bytes) {
    CharsetDetector detector = new CharsetDetector();
    for (String name : CharsetDetector.getAllDetectableCharsets()) {
      detector.setDetectableCharset(name, name.startsWith("UTF-"));
    }
    return Optional.ofNullable(detector.setText(bytes).detect())
        .filter(match -> match.getConfidence() > WITHOUT_EVIDENCE)
        .map(CharsetMatch::getName)
        .map(Charset::forName);
  }

  /**
   * A few short runs of them, to judge the spelling by. A whole word may be a respondent's name.
   */
  static String lettersBeyondAscii(String text) {
    return BEYOND_ASCII
        .matcher(text)
        .results()
        .map(run -> '"' + run.group() + '"')
        .distinct()
        .limit(RUNS_SHOWN)
        .collect(Collectors.joining(", "));
  }
}
