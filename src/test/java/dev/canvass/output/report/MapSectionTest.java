package dev.canvass.output.report;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.canvass.support.Csv;
import dev.canvass.support.GeoJson;
import dev.canvass.support.MappedSurvey;
import java.io.IOException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report's maps against estimates.csv and the report's own tables. */
final class MapSectionTest {
  /** Ten squares from west to east, and then a speck. They are in no order of the estimates. */
  private static final List<String> DRAWN =
      Stream.concat(Page.AWKWARD.stream(), Stream.of("z", "Lake", "e", "m", "a", "k", "Speck"))
          .toList();

  private static final int LAKE = DRAWN.indexOf("Lake");
  private static final List<String> PERIODS = List.of("2020", "2021", "20202021");

  private static Path out;
  private static Page page;

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException {
    List<String> domains = new ArrayList<>(DRAWN);
    domains.set(LAKE, "<b>Undrawn");
    domains.sort(null);
    MappedSurvey survey = new MappedSurvey(folder, domains);
    GeoJson.write(
        folder,
        IntStream.range(0, DRAWN.size())
            .mapToObj(
                i ->
                    area(
                        DRAWN.get(i),
                        i < 10
                            ? box(1e4 * i, 0, 1e4 * (i + 1), 1e4)
                            : box(109_999, 5000, 110_000, 5001)))
            .toArray(String[]::new));
    survey.fit();
    out = survey.out;
    page = Page.read(out);
  }

  private static Csv row(int pair, int area) {
    return Csv.read(out.resolve("estimates.csv")).stream()
        .filter(row -> row.text("domain").equals(DRAWN.get(area)))
        .filter(row -> (row.text("baseline") + row.text("occasion")).equals(PERIODS.get(pair)))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> texts(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  private static JsonObject layer(int pair, int side) {
    return page.charts("map").get(pair).getAsJsonArray("layers").get(side).getAsJsonObject();
  }

  private static boolean hasCaution(int pair, int area) {
    return page.section("domains").all("article").get(pair).table().stream()
        .anyMatch(
            row ->
                row.get("area").equals(DRAWN.get(area))
                    && !row.getOrDefault("Caution", "").isEmpty());
  }

  /** Reads a label of the legend as a reader does. */
  private static boolean covers(String label, double value) {
    double[] ends =
        Pattern.compile("-?[\\d.]+")
            .matcher(label)
            .results()
            .mapToDouble(end -> Double.parseDouble(end.group()) / (label.contains("%") ? 100 : 1))
            .toArray();
    return label.startsWith("under")
        ? value < ends[0]
        : value >= ends[0] && (label.endsWith("or more") || value < ends[1]);
  }

  @Test
  void comeBeforeTheTablesWithTheBordersOnce() {
    assertThat(page.sections()).containsSubsequence("estimates", "maps", "domains");
    Page maps = page.section("maps");
    assertThat(maps.all("h3").stream().map(Page::text))
        .containsExactly(
            "Mean of y by area, 2020",
            "Mean of y by area, 2021",
            "Mean of y by area: change from 2020 to 2021");
    assertThat(maps.markup()).containsOnlyOnce("\"paths\"").doesNotContain("<b>", "<img");
    assertThat(maps.text()).contains("11 areas, 1 with no estimate", "the map: \"<b>Undrawn\"");
    assertThat(layer(0, 0).get("labels")).isEqualTo(layer(1, 0).get("labels"));
  }

  @Test
  void everyAreaIsInTheClassThatTheLegendGivesItsValue() {
    for (int pair = 0; pair < PERIODS.size(); pair++) {
      List<String> columns = List.of("estimate", pair == 2 ? "probability_positive" : "cv");
      for (int side = 0; side < 2; side++) {
        double[] classes = Page.numbers(layer(pair, side).get("classes"));
        List<String> labels = texts(layer(pair, side).get("labels"));
        assertThat(classes[LAKE]).isEqualTo(-1);
        for (int area = 0; area < DRAWN.size(); area++) {
          if (area != LAKE) {
            double value = row(pair, area).number(columns.get(side));
            assertThat(labels.get((int) classes[area])).matches(label -> covers(label, value));
          }
        }
      }
    }
  }

  @Test
  void aBrowserPaintsAndNamesEachAreaInItsPlace() throws IOException, NoSuchAlgorithmException {
    JsonObject seen = Chromium.probe(out, "map-probe.js");
    assertThat(texts(seen.get("errors"))).isEmpty();
    assertThat(seen.get("leaks").getAsInt()).isZero();
    assertThat(seen.get("sea").getAsString()).isEmpty();
    assertThat(seen.get("magnified").getAsString()).startsWith(DRAWN.get(2));
    assertThat(texts(seen.get("legend")))
        .containsAll(texts(layer(0, 0).get("labels")))
        .endsWith("no value");
    List<Boolean> hatched = new ArrayList<>();
    for (int pane = 0; pane < 2 * PERIODS.size(); pane++) {
      JsonObject layer = layer(pane / 2, pane % 2);
      for (int area = 0; area < DRAWN.size(); area++) {
        JsonObject spot =
            seen.getAsJsonArray("panes").get(pane).getAsJsonArray().get(area).getAsJsonObject();
        String tip = spot.get("tip").getAsString();
        List<String> colours = texts(spot.get("colours"));
        if (area == LAKE) {
          assertThat(tip).isEqualTo("Lake\nNo estimate");
          assertThat(colours).contains("#ffffff").hasSizeGreaterThan(1);
          continue;
        }
        assertTells(tip, DRAWN.get(area), row(pane / 2, area));
        boolean caution = hasCaution(pane / 2, area);
        hatched.add(caution);
        assertThat(tip.endsWith("Unreliable")).isEqualTo(caution);
        assertThat(colours.size() > 1).as("hatched").isEqualTo(caution);
        assertThat(colours)
            .contains(
                texts(layer.get("colours")).get((int) Page.numbers(layer.get("classes"))[area]));
      }
    }
    assertThat(hatched).contains(true, false);
  }

  private static void assertTells(String tip, String name, Csv row) {
    Matcher parts =
        Pattern.compile(Pattern.quote(name) + "\n(\\S+) \\((\\S+) to (\\S+)\\)").matcher(tip);
    assertThat(parts.lookingAt()).as(tip).isTrue();
    Page.assertShows(parts.group(1), row.number("estimate"));
    Page.assertShows(parts.group(2), row.number("lower"));
    Page.assertShows(parts.group(3), row.number("upper"));
  }
}
