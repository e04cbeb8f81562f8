package dev.canvass.output.report;

import static dev.canvass.output.report.Page.assertShows;
import static dev.canvass.output.report.Page.numbers;
import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.canvass.support.Csv;
import dev.canvass.support.GeoJson;
import dev.canvass.support.MappedSurvey;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The marks of unreliable estimates in every output, against the CVs in estimates.csv. */
final class UnreliableEstimatesTest {
  private static final List<String> AREAS = List.of("a", "b", "c", "d", "e", "f", "g", "h");
  private static final List<String> PERIODS = List.of("2020", "2021", "20202021");

  @TempDir private Path folder;

  private MappedSurvey survey(String more) throws IOException {
    GeoJson.write(
        folder,
        IntStream.range(0, AREAS.size())
            .mapToObj(i -> area(AREAS.get(i), box(i, 0, i + 1, 1)))
            .toArray(String[]::new));
    return new MappedSurvey(folder, AREAS).edit(MappedSurvey.MAP, MappedSurvey.MAP + more);
  }

  private static List<Csv> rows(Path out, String statistic, String by) {
    return Csv.read(out.resolve("estimates.csv")).stream()
        .filter(row -> row.text("statistic").equals(statistic) && row.text("by").equals(by))
        .toList();
  }

  private static String period(Csv row) {
    return row.text("baseline") + row.text("occasion");
  }

  private static boolean isMarked(Csv row) {
    return row.text("unreliable").equals("TRUE");
  }

  private static List<String> marked(JsonObject chart, List<String> labels) {
    return Arrays.stream(numbers(chart.get("unreliable")))
        .mapToObj(place -> labels.get((int) place))
        .toList();
  }

  private static List<String> texts(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  private static double median(List<Csv> rows, ToDoubleFunction<Csv> value) {
    return new Median().evaluate(rows.stream().mapToDouble(value).toArray());
  }

  @Test
  void incomeCountsItsUnreliableSharesAndComparesThemWithTheDirectOnes() throws IOException {
    for (String file : List.of("sample.csv", "frame.csv")) {
      Files.copy(Needs.shared("cases/income/" + file), folder.resolve(file));
    }
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            Files.readString(Needs.shared("cases/income/model.toml"))
                + "\n[design]\nstrata = 'district'\n");
    Path out = folder.resolve("out");
    Run run =
        Run.canvass(
            "fit",
            model,
            "--as-written",
            "--out",
            out,
            "--warmup",
            100,
            "--draws",
            100,
            "--thin",
            1);
    List<Csv> shares = rows(out, "share-below", "district");
    long over = shares.stream().filter(row -> row.number("cv") > 0.3).count();
    assertThat(over).isBetween(50L, 64L);
    String sentence =
        over
            + " of the 94 estimates of share-below 10900 of income by district are unreliable:"
            + " their CV is over 30%.";
    Page page = Page.read(out);
    assertThat(run.out()).contains(sentence, "estimates for domains are in estimates.csv");
    assertThat(page.section("evidence").text()).contains(sentence);
    assertThat(page.charts("domains").get(0).getAsJsonArray("labels")).hasSize(94);

    List<Csv> compared = shares.stream().filter(row -> row.number("direct_se") > 1e-12).toList();
    assertThat(shares).anyMatch(row -> row.number("direct_se") == 0);
    ToDoubleFunction<Csv> directCv = row -> row.number("direct_se") / row.number("direct");
    long precise = compared.stream().filter(row -> directCv.applyAsDouble(row) <= 0.3).count();
    Map<String, String> shown = page.section("precision").table().get(0);
    assertThat(shown)
        .containsEntry("Statistic", "Share with income below 10,900 by district")
        .containsEntry("Domains", "94")
        .containsEntry("Unreliable, model", "" + over)
        .containsEntry("Unreliable, direct", "" + (94 - precise))
        .containsEntry("With a direct CV", "" + compared.size());
    Map.of(
            "Median CV, model", 100 * median(shares, row -> row.number("cv")),
            "Their median CV, model", 100 * median(compared, row -> row.number("cv")),
            "Their median CV, direct", 100 * median(compared, directCv),
            "Their median gain", median(compared, row -> row.number("precision_gain")))
        .forEach((column, value) -> assertShows(shown.get(column).replace("%", ""), value));
    JsonObject chart = page.charts("precision").get(0);
    assertThat(numbers(chart.get("sizes"))).hasSize(94).isSorted().startsWith(0);
    assertThat(Arrays.stream(numbers(chart.get("direct"))).filter(Double::isFinite))
        .hasSameSizeAs(compared);
    assertThat(page.section("precision").text()).contains("holds only if the model does");
    assertThat(page.section("model").text())
        .contains("1945 units drawn directly in 70 strata", "strata: district");
  }

  @Test
  void anotherLimitReachesEveryOutput() throws IOException {
    MappedSurvey survey = survey("[report]\ncv_limit = 0.075\n");
    Run run = Run.canvass("fit", survey.model, "--out", survey.out, "--excel");
    List<Csv> rows = rows(survey.out, "mean", "area");
    List<Csv> levels = rows.stream().filter(row -> row.text("baseline").isEmpty()).toList();
    long over = levels.stream().filter(row -> row.number("cv") > 0.075).count();
    assertThat(over).isBetween(3L, 13L);
    String sentence =
        over + " of the 16 estimates of mean of y by area are unreliable: their CV is over 7.5%.";

    assertThat(run.out())
        .contains(
            sentence,
            "either of its levels is: %d of 9."
                .formatted(rows.stream().filter(UnreliableEstimatesTest::isMarked).count() - over),
            "* Unreliable: the CV is over 7.5%, or for a change that of either level.");
    assertThat(
            run.out()
                .lines()
                .filter(line -> line.matches("y +mean +area .*"))
                .map(line -> line.contains(" * ")))
        .containsExactlyElementsOf(rows.stream().map(UnreliableEstimatesTest::isMarked).toList());

    try (ZipFile book = new ZipFile(survey.out.resolve("estimates.xlsx").toFile())) {
      byte[] texts = book.getInputStream(book.getEntry("xl/sharedStrings.xml")).readAllBytes();
      assertThat(new String(texts, StandardCharsets.UTF_8)).contains(sentence);
    }

    Page page = Page.read(survey.out);
    assertThat(page.all("main").get(0).text()).contains(sentence).doesNotContain("over 30%");
    assertThat(page.charts("precision").get(0).get("limit").getAsDouble()).isEqualTo(0.075);
    assertThat(page.section("precision").text()).contains("say how under [design]");
    assertThat(page.section("maps").markup()).contains("7.5% or more", "a CV over 7.5%");
    List<JsonElement> features =
        JsonParser.parseString(Files.readString(survey.out.resolve("estimates.geojson")))
            .getAsJsonObject()
            .getAsJsonArray("features")
            .asList();
    for (int i = 0; i < PERIODS.size(); i++) {
      String period = PERIODS.get(i);
      List<String> expected =
          rows.stream()
              .filter(row -> period(row).equals(period) && isMarked(row))
              .map(row -> row.text("domain"))
              .toList();
      Page panel = page.section("domains").all("article").get(i);
      assertThat(panel.table())
          .filteredOn(row -> row.getOrDefault("Caution", "").contains("unreliable"))
          .extracting(row -> row.get("area"))
          .isEqualTo(expected);
      JsonObject figure = panel.charts("domains").get(0);
      assertThat(marked(figure, texts(figure.get("labels"))))
          .containsExactlyInAnyOrderElementsOf(expected);
      assertThat(marked(page.charts("map").get(i), AREAS)).containsAll(expected);
      String field = "y_mean_" + period.replace("20202021", "2020_to_2021") + "_unreliable";
      for (JsonElement feature : features) {
        JsonObject properties = feature.getAsJsonObject().getAsJsonObject("properties");
        assertThat(properties.get(field))
            .isEqualTo(
                new JsonPrimitive(expected.contains(properties.get("domain").getAsString())));
      }
    }
  }

  @Test
  void manySeriesShareOneSentenceAndTheWholePopulationIsMarkedToo() throws IOException {
    String share = "[[estimate]]\nstatistic = 'share-below'\nby = 'area'\nthreshold = %d\n";
    MappedSurvey survey =
        survey(share.formatted(2) + share.formatted(3) + "[report]\ncv_limit = 0.0001\n");
    List<String> lines =
        survey.fit().out().lines().filter(line -> line.contains("are unreliable")).toList();
    long count =
        Csv.read(survey.out.resolve("estimates.csv")).stream()
            .filter(row -> row.text("baseline").isEmpty() && isMarked(row))
            .count();
    assertThat(lines)
        .containsExactly(
            count
                + " of the 54 estimates are unreliable: their CV is over 0.01%. They include 16 of"
                + " the 16 of mean of y by area.");
    Page page = Page.read(survey.out);
    assertThat(page.section("estimates").rows())
        .allMatch(row -> row.get("Caution").startsWith("unreliable"));
    assertThat(page.section("densities").all("figcaption"))
        .hasSize(9)
        .allMatch(caption -> caption.text().contains("Unreliable, with a CV over 0.01%"));
  }

  @Test
  void saysSoWhereNoEstimateIsUnreliable() throws IOException {
    assertThat(survey("[report]\ncv_limit = 1\n").fit().out())
        .contains("No estimate is unreliable by the CV limit of 100%.")
        .doesNotContain("*", "unadjusted");
  }
}
