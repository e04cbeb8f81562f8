package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The reference cases as written, with the default sampler, against Stan's draws and a plain
 * fill-in in R.
 */
@Tag("thorough")
final class ReferenceCasesTest {
  private static final List<String> LABELS =
      List.of("response", "statistic", "by", "domain", "occasion", "baseline");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "care",
        "care-plain",
        "star",
        "api",
        "gcse",
        "corn",
        "income",
        "api-counties",
        "api-targets",
        "opinion",
        "melanoma",
        "milk",
        "grapes",
        "austria",
        "emilia",
        "diabetes"
      })
  void convergesAndAgrees(String name, @TempDir Path out) {
    Path folder = Needs.shared("cases/" + name);
    Run run =
        Run.canvass("fit", folder.resolve("model.toml"), "--as-written", "--out", out).succeeded();
    assertThat(run.err()).doesNotContain("recur under");
    if (name.equals("income")) {
      assertThat(Csv.read(out.resolve("checks.csv")).get(0).text("advice"))
          .containsPattern("\\(1 \\+ wages \\+ self_employed \\+ pension.* \\| district\\)");
    }

    Map<List<String>, Csv> actual = byLabels(out.resolve("estimates.csv"));
    Map<List<String>, Csv> expected = byLabels(folder.resolve("expected.csv"));
    assertThat(actual.keySet()).containsExactlyInAnyOrderElementsOf(expected.keySet());
    expected.forEach(
        (labels, theirs) -> {
          Csv ours = actual.get(labels);
          double sd = theirs.number("sd");
          double estimate = theirs.number("estimate");
          // The reference has seven significant digits.
          assertThat(ours.number("estimate"))
              .as("%s", labels)
              .isCloseTo(estimate, within(0.2 * sd + 5e-7 * Math.abs(estimate)));
          if (sd == 0) {
            assertThat(ours.number("sd")).as("%s", labels).isZero();
          } else {
            assertThat(List.of(ours.number("sd") / sd, width(ours) / width(theirs)))
                .as("%s", labels)
                .anyMatch(ratio -> Math.abs(ratio - 1) <= 0.12);
          }
        });
  }

  private static double width(Csv row) {
    return row.number("upper") - row.number("lower");
  }

  private static Map<List<String>, Csv> byLabels(Path file) {
    return Csv.read(file).stream()
        .collect(Collectors.toMap(row -> LABELS.stream().map(row::text).toList(), row -> row));
  }
}
