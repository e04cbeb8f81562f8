package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stored chains give their own estimates where a new fit would read the sample otherwise. Those of
 * the areas took weeks for equal steps and an error of 3e-16 as given, and the others hold a
 * Box-Cox transformation of tiny values.
 */
final class EarlierReadingsTest {
  @ParameterizedTest
  @ValueSource(strings = {"areas", "box-cox"})
  void storedChainsKeepTheirReading(String name, @TempDir Path out) {
    Path stored = Path.of("src/test/resources/earlier-readings", name);
    Run run =
        Run.canvass(
            "estimate", stored.resolve("chains.h5"), stored.resolve("model.toml"), "--out", out);
    assertThat(out.resolve("estimates.csv")).as(run.err()).exists();
    List<Csv> expected = Csv.read(stored.resolve("estimates.csv"));
    List<Csv> actual = Csv.read(out.resolve("estimates.csv"));
    assertThat(actual).hasSameSizeAs(expected);
    // Only the residuals of unsampled units may be drawn anew, and there are ten draws.
    for (int row = 0; row < expected.size(); row++) {
      Stochastic.assertNear(
          expected.get(row).toString(),
          actual.get(row).number("estimate"),
          expected.get(row).number("estimate"),
          name.equals("areas") ? 0 : expected.get(row).number("sd") * Math.sqrt(2 / 10.0));
    }
  }
}
