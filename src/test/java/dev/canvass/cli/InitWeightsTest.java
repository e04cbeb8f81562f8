package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** init takes no column of the design for the response. */
final class InitWeightsTest {
  private static final int ROWS = 60;

  @TempDir private Path folder;
  private final Map<String, IntFunction<Object>> columns = new LinkedHashMap<>();

  /** These add up to 630, and repeat neither with the areas nor with the strata. */
  private static double weight(int row) {
    return 8.5 + Math.floorDiv(row, 12);
  }

  private Path sample() throws IOException {
    Stream<String> rows =
        IntStream.range(0, ROWS)
            .mapToObj(
                row ->
                    columns.values().stream()
                        .map(column -> column.apply(row).toString())
                        .collect(Collectors.joining(",", "A" + row % 10 + ",", "")));
    return Files.write(
        folder.resolve("sample.csv"),
        Stream.concat(Stream.of("area," + String.join(",", columns.keySet())), rows).toList());
  }

  private Path frame(int unitsInArea) throws IOException {
    return Files.write(
        folder.resolve("frame.csv"),
        Stream.concat(
                Stream.of("area,N"),
                IntStream.range(0, 10).mapToObj(area -> "A" + area + "," + unitsInArea))
            .toList());
  }

  private void response(String name) {
    columns.put(name, row -> 100.25 + row * row % 37);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "w",
        "W",
        "wt",
        "wght",
        "pweight",
        "FinalWeight",
        "samp_wt",
        "WTMEC2YR",
        "PWGTP",
        "wtfinl",
        "_LLCPWT",
        "W_FSTUWT",
        "pspwght",
        "rb050",
        "v005",
        "fexp",
        "factor",
        "PONDERA",
        "peso",
        "Hochrechnungsfaktor",
        "expansion_factor",
        "wt_year"
      })
  void aWeightIsKnownByItsName(String name) throws IOException {
    response("income");
    columns.put(name, InitWeightsTest::weight);
    assertThat(Run.canvass("init", sample()).succeeded().out())
        .contains("formula = \"income ~ 1 + (1 | area)\"", "\nweight = \"" + name + "\"");
  }

  @Test
  void aWeightIsKnownByItsSum() throws IOException {
    columns.put("k", InitWeightsTest::weight);
    columns.put("p", row -> 1 / weight(row));
    columns.put("scaled", row -> weight(row) / 10.5);
    response("income");
    assertThat(Run.canvass("init", sample(), frame(63)).succeeded().out())
        .contains("formula = \"income ~", "\nweight = \"k\"");
  }

  @Test
  void replicatesAndOtherDesignColumnsAreLeftOut() throws IOException {
    response("income");
    for (int replicate = 1; replicate <= 4; replicate++) {
      int own = replicate;
      columns.put("wt" + own, row -> weight(row) * ((row + own) % 2 + 0.5));
      columns.put("r_" + own, row -> weight(row) * ((row + own) % 2 + 0.5));
      columns.put("f" + own, row -> (row + own) % 2 * 2);
    }
    columns.put("wt", InitWeightsTest::weight);
    columns.put("hh_weight", row -> weight(row) - 9);
    columns.put("stratum", row -> "S" + row % 3);
    columns.put("Nh", row -> 100 + row % 3);
    columns.put("SDMVPSU", row -> row % 7);
    assertThat(Run.canvass("init", sample()).succeeded().out())
        .contains("formula = \"income ~ Nh + (1 | area)\"", "\nweight = \"wt\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"birthweight", "weight_kg", "bwt", "wtp", "wage"})
  void aMeasurementIsNoWeight(String name) throws IOException {
    response(name);
    columns.put("sampwt", InitWeightsTest::weight);
    assertThat(Run.canvass("init", sample(), frame(500)).succeeded().out())
        .contains("formula = \"" + name + " ~", "\nweight = \"sampwt\"");
  }

  @Test
  void withNothingButWeightsItAsksForTheResponse() throws IOException {
    response("weight");
    columns.put("pweight", InitWeightsTest::weight);
    Run.canvass("init", sample()).refused("--response");
    assertThat(Run.canvass("init", sample(), "--response", "weight").succeeded().out())
        .contains("formula = \"weight ~", "\nweight = \"pweight\"");
  }
}
