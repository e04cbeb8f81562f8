package dev.canvass.cli;

import java.util.Arrays;
import java.util.Optional;

/**
 * Java reads arguments and names files in the locale's encoding, which no option changes. Under the
 * C locale that is ASCII, so the launcher chooses another. This check serves a Java that was
 * started without the launcher.
 */
final class SystemText {
  private static final char LOST_LETTER = 0xFFFD;

  private SystemText() {}

  /** Refuses lost letters, with which a run would read other names or write to another folder. */
  static Optional<String> refusal(String... arguments) {
    return Arrays.stream(arguments)
        .filter(SystemText::hasLostLetters)
        .map(argument -> "the argument \"" + argument + "\"")
        .findFirst()
        .or(
            () ->
                Optional.of(System.getProperty("user.dir"))
                    .filter(SystemText::hasLostLetters)
                    .map(folder -> "the working directory " + folder))
        .map(what -> what + " has letters that Java cannot read. " + remedy());
  }

  private static boolean hasLostLetters(String text) {
    return text.indexOf(LOST_LETTER) >= 0;
  }

  private static String remedy() {
    String encoding = System.getProperty("sun.jnu.encoding", "");
    return encoding.equals("UTF-8")
        ? "Write the name in UTF-8, or set LC_ALL to a locale of its encoding."
        : "The locale's encoding is %s: set LC_ALL=C.UTF-8, or another UTF-8 locale that locale -a lists."
            .formatted(encoding);
  }
}
