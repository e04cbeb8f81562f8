package dev.canvass.examples;

import java.nio.file.Path;
import java.util.List;

/**
 * Examples that need more than a shell and Canvass, and so have a test of their own.
 *
 * @param test the class that takes them from the page and runs them
 */
record RunElsewhere(String page, String language, String test) {
  /** The command that runs these very tests, as .ci/run does. */
  static final String BUILD = "mvn verify";

  static final List<RunElsewhere> ALL =
      List.of(
          new RunElsewhere("docs/architecture.md", "mermaid", "ArchitectureTest"),
          new RunElsewhere("docs/chains.md", "python", "ChainsExamplesTest"),
          new RunElsewhere("docs/chains.md", "r", "ChainsExamplesTest"),
          new RunElsewhere("docs/chains.md", "text", "ChainsExamplesTest"),
          new RunElsewhere("docs/r.md", "r", "RPackageTest"));

  static boolean covers(Example example) {
    return ALL.stream()
        .anyMatch(
            row ->
                Path.of(row.page).equals(example.page())
                    && row.language.equals(example.language()));
  }

  static String withoutTheBuild(String script) {
    return script.replaceAll("(?m)^" + BUILD + " *(#.*)?$", "");
  }
}
