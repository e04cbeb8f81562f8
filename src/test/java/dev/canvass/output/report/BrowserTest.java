package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report in headless Chromium, on screen and on paper. */
final class BrowserTest {
  private static Path out;
  private static JsonObject seen;

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException, NoSuchAlgorithmException {
    Needs.tool("chromium", "chromium", "--version");
    Path model = Page.awkwardModel(folder);
    Files.writeString(model, "[response.y1]\nbounds = [-inf, 25]\n", StandardOpenOption.APPEND);
    out = Page.fit(model);
    seen = Chromium.probe(out, "probe.js");
  }

  private static List<String> texts(String name) {
    return seen.getAsJsonArray(name).asList().stream().map(item -> item.getAsString()).toList();
  }

  @Test
  void drawsEveryFigureWithLabelsAsTextAndLoadsNothing() throws IOException {
    Page page = Page.read(out);
    assertThat(texts("errors")).isEmpty();
    assertThat(page.charts("bars")).isNotEmpty();
    assertThat(seen.get("drawn").getAsInt())
        .isEqualTo(page.charts("\\w+").size())
        .isGreaterThan(30);
    assertThat(seen.get("undefinedPaths").getAsInt()).isZero();
    assertThat(texts("links")).isEqualTo(page.sections());
    assertThat(texts("tips")).containsExactlyInAnyOrderElementsOf(Page.AWKWARD);
    assertThat(texts("axis")).contains(Page.AWKWARD.get(0), Page.AWKWARD.get(2));
    assertThat(seen.get("shortened").getAsString()).matches("Waid.*….*adt\\)");
    assertThat(seen.get("dialog").getAsString())
        .contains("Mean of y1 by <i>by", page.section("domains").table().get(0).get("<i>by"));
    assertThat(seen.get("dialogPaths").getAsInt()).isGreaterThan(4);
    assertThat(seen.get("leaks").getAsInt()).isZero();
    assertThat(texts("blocked"))
        .as("only the probe's own two attempts")
        .containsExactlyInAnyOrder("img-src", "script-src-elem");
    assertThat(seen.has("ran")).isFalse();
  }

  @Test
  void aTableOfDomainsSortsAndFiltersThroughControlsThatTakeTheFocus() throws IOException {
    List<Map<String, String>> rows = Page.read(out).section("domains").table();
    List<String> rising =
        rows.stream()
            .map(row -> row.get("Estimate"))
            .sorted(Comparator.comparingDouble(Double::parseDouble))
            .toList();
    assertThat(texts("rising")).isEqualTo(rising);
    assertThat(texts("falling")).startsWith(rising.get(3), rising.get(2));
    assertThat(texts("byName")).isEqualTo(rows.stream().map(row -> row.get("<i>by")).toList());
    assertThat(texts("numbers"))
        .containsExactly(
            "-Inf", "-2 to 5", "< 0.1%", "0.1%", "0.999", "> 0.999", "9.5 pp", "1,200", "exact");
    assertThat(texts("filtered")).containsExactly(Page.AWKWARD.get(3));
    assertThat(seen.get("count").getAsString()).isEqualTo("1 of 4 rows");
    assertThat(texts("focused")).containsOnly("BUTTON", "INPUT").hasSize(5);
  }

  @Test
  void printsEveryFigureAndRepeatsTheWarning() throws IOException {
    Needs.tool("poppler-utils", "pdftotext", "-v");
    Chromium.open(
        out.resolve("report.html"),
        "--print-to-pdf=" + out.resolve("report.pdf"),
        "--no-pdf-header-footer");
    String text = Run.process(out, "pdftotext", "-raw", "report.pdf", "-").succeeded().out();
    Page page = Page.read(out);
    assertThat(text.substring(0, text.indexOf('\f')))
        .contains(
            "Do not publish: the calculation has not settled",
            page.section("estimates").table().get(0).get("95% interval"));
    // These words are drawn inside figures; the last figures are the checks.
    assertThat(text.split("Rank among all chains", -1)).hasSize(page.charts("ranks").size() + 1);
    assertThat(
            text.substring(text.indexOf("Predictive checks"))
                .lines()
                .filter(line -> line.matches("\f?sample")))
        .hasSize(page.section("checks").all("figure").size())
        .hasSizeGreaterThan(7);
    assertThat(text.split("\f"))
        .hasSizeBetween(4, 12)
        .allMatch(sheet -> sheet.contains("Do not publish"));
    assertThat(text)
        .contains(
            page.section("domains").rows().stream().map(row -> row.get("95% interval")).toList())
        .doesNotContain("Click", "Filter");
  }
}
