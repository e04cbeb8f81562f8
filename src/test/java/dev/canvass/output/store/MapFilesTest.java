package dev.canvass.output.store;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import dev.canvass.Survey;
import dev.canvass.support.Csv;
import dev.canvass.support.GeoJson;
import dev.canvass.support.MappedSurvey;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a model file's map to estimates.geojson. */
final class MapFilesTest {
  private static final List<String> AREAS =
      List.of("Amstetten", "Baden", "Eferding", "Gmünd", "Horn", "Imst", "Liezen", "0101");
  private static final String CRS = "{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:31287\"}}";

  @TempDir private Path folder;
  private MappedSurvey survey;

  @BeforeEach
  void write() throws IOException {
    survey = new MappedSurvey(folder, AREAS);
    draw(AREAS);
  }

  private Path draw(List<String> names) {
    return GeoJson.write(
        folder,
        IntStream.range(0, names.size())
            .mapToObj(i -> area(names.get(i), box(1e5 * i, 0.123456789012345, 1e5 * (i + 1), 1e5)))
            .toArray(String[]::new));
  }

  private static JsonObject written(Path out) throws IOException {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(Files.readString(out.resolve("estimates.geojson")), JsonObject.class);
  }

  private static Map<String, JsonObject> features(Path out) throws IOException {
    Map<String, JsonObject> features = new LinkedHashMap<>();
    for (JsonElement item : written(out).getAsJsonArray("features")) {
      JsonObject feature = item.getAsJsonObject();
      features.put(feature.getAsJsonObject("properties").get("domain").getAsString(), feature);
    }
    return features;
  }

  @Test
  void hasEveryDomainsNumbersAndTellsWhatDoesNotMatch() throws IOException {
    draw(List.of("101", "Liezen", "Imst", "Horn", "Gmuend", "Eferding", "Baden", "Amstetten"));
    assertThat(survey.fit().err())
        .contains(
            "lacks 2 of the 8 domains",
            "\"0101\" (did you mean \"101\"?), \"Gmünd\" (did you mean \"Gmuend\"?)",
            "\"101\" (did you mean \"0101\"?), \"Gmuend\" (did you mean \"Gmünd\"?)");
    Map<String, JsonObject> features = features(survey.out);
    List<Csv> rows =
        Csv.read(survey.out.resolve("estimates.csv")).stream()
            .filter(row -> row.text("by").equals("area"))
            .toList();
    assertThat(rows).hasSize(24);
    for (Csv row : rows) {
      JsonObject properties = features.get(row.text("domain")).getAsJsonObject("properties");
      String period = row.text("baseline").isEmpty() ? row.text("occasion") : "2020_to_2021";
      for (String column : List.of("estimate", "sd", "lower", "upper", "cv", "rhat")) {
        assertThat(properties.get("y_mean_" + period + "_" + column).getAsDouble())
            .isEqualTo(row.number(column));
      }
    }
    JsonObject spare = features.get("Gmuend").getAsJsonObject("properties");
    assertThat(spare.get("y_mean_2020_estimate").isJsonNull()).isTrue();
    assertThat(spare.keySet())
        .contains("y_mean_2020_to_2021_probability_positive")
        .doesNotContain(
            "y_mean_2020_probability_positive",
            "y_mean_2020_unadjusted",
            "y_mean_2020_relative_to");
    assertThat(spare.get("y_mean_2020_unreliable").isJsonNull()).isTrue();
    assertThat(features.get("Gmünd").get("geometry").isJsonNull()).isTrue();
    assertThat(features.get("Liezen").getAsJsonObject("geometry").get("coordinates"))
        .isEqualTo(JsonParser.parseString("[[" + box(1e5, 0.123456789012345, 2e5, 1e5) + "]]"));
  }

  @Test
  void keepsTheCrsHeightsAndHolesAndLeavesOutAMapInAnotherSystem() throws IOException {
    String[] rings = {"[[0,0,5],[900,0,6],[900,900,7],[0,0,5]]", box(600, 100, 700, 200)};
    Files.writeString(
        folder.resolve("areas.geojson"),
        "{\"crs\":" + CRS + "," + GeoJson.collection(List.of(area("Horn", rings))).substring(1));
    Files.writeString(
        folder.resolve("halves.geojson"),
        GeoJson.collection(List.of(area("W", box(9, 47, 13, 48)))));
    survey.edit(
        MappedSurvey.MAP,
        "[[estimate]]\nstatistic = 'mean'\nby = 'half'\n"
            + MappedSurvey.MAP
            + "[map.half]\nfile = 'halves.geojson'\nkey = 'NAME'");
    assertThat(survey.fit().err()).contains("estimates.geojson leaves out the domains of \"half\"");
    assertThat(written(survey.out).get("crs")).isEqualTo(JsonParser.parseString(CRS));
    assertThat(features(survey.out).keySet()).containsExactlyInAnyOrderElementsOf(AREAS);
    assertThat(features(survey.out).get("Horn").getAsJsonObject("geometry").get("coordinates"))
        .isEqualTo(JsonParser.parseString("[[" + String.join(",", rings) + "]]"));
    assertThat(Files.readString(survey.out.resolve("report.html"))).contains("id=\"outlines-1\"");
  }

  @Test
  void keepsApartQuantitiesWhoseNamesWouldBeAlike() throws IOException {
    String share = "[[estimate]]\nstatistic = 'share-below'\nby = 'area'\nthreshold = %s\n";
    survey
        .edit(MappedSurvey.MAP, share.formatted(1.5) + share.formatted(-1.5) + MappedSurvey.MAP)
        .fit();
    JsonObject lowest = features(survey.out).get("Amstetten").getAsJsonObject("properties");
    assertThat(lowest.get("y_share_below_1_5_2020_estimate").getAsDouble()).isGreaterThan(0.4);
    assertThat(lowest.get("y_share_below_minus_1_5_2020_estimate").getAsDouble()).isLessThan(0.05);
  }

  @Test
  void keepsApartThresholdsFromTheMedianAndFromColumns() throws IOException {
    Path frame = folder.resolve("frame.csv");
    Files.write(
        frame,
        Files.readAllLines(frame).stream()
            .map(line -> line + (line.startsWith("area") ? ",line,cap" : ",-9,99"))
            .toList());
    String share = "[[estimate]]\nstatistic = 'share-below'\nby = 'area'\nthreshold = %s\n";
    String shares =
        Stream.of("0.6", "{ median = 0.6 }", "{ column = 'line' }", "{ column = 'cap' }")
            .map(share::formatted)
            .collect(Collectors.joining());
    survey
        .edit("count = 'n'", "count = 'n'\nincludes_sample = false")
        .edit(
            MappedSurvey.MAP,
            shares + "[[benchmark]]\nby = 'area'\ntarget = 'direct'\n" + MappedSurvey.MAP)
        .fit();
    JsonObject lowest = features(survey.out).get("Amstetten").getAsJsonObject("properties");
    ToDoubleFunction<String> below =
        name -> lowest.get("y_share_below_" + name + "_2020_estimate").getAsDouble();
    assertThat(below.applyAsDouble("0_6")).isLessThan(0.6);
    assertThat(below.applyAsDouble("0_6_median")).isGreaterThan(0.8);
    assertThat(below.applyAsDouble("line")).isZero();
    assertThat(below.applyAsDouble("cap")).isOne();
    assertThat(lowest.keySet())
        .contains("y_mean_2020_unadjusted", "y_mean_2020_unadjusted_sd")
        .doesNotContain("y_share_below_line_2020_unadjusted");
  }

  @Test
  void estimateAndJavaWriteItTooAndNoRunLeavesAnOldOne() throws IOException {
    survey.fit();
    Path file = survey.out.resolve("estimates.geojson");
    Path again = folder.resolve("again");
    assertThat(Run.canvass("estimate", survey.out, survey.model, "--out", again).out())
        .contains("estimates.geojson");
    assertThat(again.resolve("estimates.geojson")).hasSameBinaryContentAs(file);

    survey.edit(MappedSurvey.MAP, "");
    Path java = folder.resolve("java");
    Survey.read(survey.model)
        .map("area", folder.resolve("areas.geojson"), "NAME")
        .fit()
        .write(java);
    assertThat(java.resolve("estimates.geojson")).hasSameBinaryContentAs(file);

    survey.fit();
    assertThat(file).doesNotExist();
  }

  @Test
  void neverReplacesTheMapItself() throws IOException {
    Path map = Files.createDirectory(survey.out).resolve("estimates.geojson");
    Files.copy(folder.resolve("areas.geojson"), map);
    survey.edit("areas.geojson", "out/estimates.geojson").run().refused("is an input");
    assertThat(map).hasSameBinaryContentAs(folder.resolve("areas.geojson"));
  }

  @Test
  void refusesAMapThatMatchesNothingBeforeSampling() {
    List<String> features = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      features.add(
          GeoJson.feature(
              "\"NAME\":%d,\"PB\":\"%s\"".formatted(i, AREAS.get(i)),
              GeoJson.polygon(box(i, 0, i + 1, 1))));
    }
    GeoJson.write(folder, features.toArray(String[]::new));
    survey.run().refused("areas.geojson", "is a domain of \"area\"", "Try key = \"PB\"");
    assertThat(survey.out).doesNotExist();
  }

  @Test
  void warnsOfAMapThatNoEstimateUses() throws IOException {
    assertThat(survey.edit("[map.area]", "[map.aera]").fit().err())
        .contains("The map of \"aera\" has no effect", "Did you mean \"area\"?");
    assertThat(survey.out.resolve("estimates.geojson")).doesNotExist();
  }

  @Test
  void refusesMistakesInTheModelFile() throws IOException {
    survey.edit("areas.geojson", "absent.json").run().refused("absent.json does not exist");
    survey.edit("key =", "kee =").run().refused("line 17", "Did you mean \"key\"?");
    survey.edit("kee = 'NAME'", "").run().refused("[map.area] needs \"key\"");
    survey.edit("[map.area]", "[map]").run().refused("as in [map.district]");
  }
}
