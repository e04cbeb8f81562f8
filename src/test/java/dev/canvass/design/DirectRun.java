package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs {@code canvass direct}, and finds the rows that it prints. */
final class DirectRun {
  private DirectRun() {}

  /** The model's text lacks only the sample's name. */
  static Run on(Path folder, Columns sample, String model, Object... flags) {
    return on(sample.write(folder.resolve("sample.csv")), model, flags);
  }

  static Run on(Path sample, String model, Object... flags) {
    try {
      Path file =
          Files.writeString(
              sample.resolveSibling("direct.toml"),
              "sample = '%s'\n%s".formatted(sample.getFileName(), model));
      return Run.canvass(Stream.concat(Stream.of("direct", file), Arrays.stream(flags)).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Map<String, Csv> rows(Run run) {
    return Csv.parse(run.succeeded().out()).stream()
        .collect(Collectors.toMap(DirectRun::name, row -> row));
  }

  /** The rows for a model in which "; " ends a line. */
  static Map<String, Csv> rows(Path folder, Columns sample, String model) {
    return rows(on(folder, sample, model.replace("; ", "\n")));
  }

  /** Such as "y share-below 0.6 median region North 1 2", which is a change. */
  static String name(Csv row) {
    return Stream.of(
            "response",
            "statistic",
            "threshold",
            "probability",
            "relative_to",
            "by",
            "domain",
            "baseline",
            "occasion")
        .map(row::text)
        .filter(text -> !text.isEmpty() && !text.equals("NA"))
        .collect(Collectors.joining(" "));
  }

  /** Asserts the same rows, with the same estimates, standard errors and marks. */
  static void assertSame(Map<String, Csv> actual, Map<String, Csv> expected) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (name, row) -> {
          assertCell(actual, name, "direct", row.number("direct"));
          assertCell(actual, name, "direct_se", row.number("direct_se"));
          assertThat(actual.get(name).text("unreliable"))
              .as(name)
              .isEqualTo(row.text("unreliable"));
        });
  }

  /** To 1e-8 of the expected value. NaN expects an empty cell. */
  static void assertCell(Map<String, Csv> rows, String name, String column, double expected) {
    assertThat(rows.keySet()).contains(name);
    double actual = rows.get(name).number(column);
    if (Double.isNaN(expected)) {
      assertThat(actual).as("%s of %s", column, name).isNaN();
    } else {
      assertThat(actual)
          .as("%s of %s", column, name)
          .isCloseTo(expected, within(1e-8 * Math.abs(expected) + 1e-12));
    }
  }
}
