package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial prints what it shows, and its text quotes the true figures. */
final class TutorialTest {
  private static final Path SAMPLE = Path.of("models/data/poverty-sample.csv");
  private static final Path CENSUS = Path.of("models/data/poverty-census.csv");

  @Test
  @Tag("thorough")
  void itsFiguresAreThoseOfARun(@TempDir Path scratch) throws IOException {
    Page tutorial = Page.read(Page.TUTORIAL);
    List<Csv> shares;
    try (Walkthrough walkthrough = new Walkthrough(scratch)) {
      walkthrough.follow(tutorial);
      shares =
          Csv.read(walkthrough.checkout().resolve("chains/poverty/estimates.csv")).stream()
              .filter(row -> row.text("statistic").equals("share-below"))
              .toList();
    }
    Csv region = shares.get(0);
    List<Csv> districts = shares.subList(1, shares.size());
    List<String> unsampled =
        districts.stream()
            .filter(row -> row.number("sample_size") == 0)
            .map(row -> row.text("domain"))
            .toList();
    double truth = trueShare(scratch.resolve("simulated"));
    List<String> quotations =
        List.of(
            "incomes of %s households".formatted(region.text("sample_size")),
            "in %d of a region's %d districts"
                .formatted(districts.size() - unsampled.size(), districts.size()),
            String.format(Locale.ROOT, "households below %,.0f", region.number("threshold")),
            String.format(Locale.ROOT, "true share is %.3f", truth),
            unsampled.get(0) + " has no sample");

    String prose = tutorial.prose().replaceAll("`.*?`|]\\(.*?\\)", "").replaceAll("\\s+", " ");
    assertThat(prose).contains(quotations);
    assertThat(figures(prose))
        .as("Each figure in the text needs a quotation above")
        .containsExactlyElementsOf(figures(String.join(" ", quotations)));
    assertThat(prose).contains("interval holds the true share");
    assertThat(truth).isBetween(region.number("lower"), region.number("upper"));
  }

  private static List<String> figures(String text) {
    return Pattern.compile("\\d+([.,]\\d+)*")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /** The census has no incomes, so the population is simulated again. */
  private static double trueShare(Path folder) throws IOException {
    Files.createDirectories(folder.resolve(SAMPLE).getParent());
    Run run =
        Run.process(folder, Walkthrough.java(List.of(), "dev.canvass.validation.ExampleData"))
            .succeeded();
    assertThat(folder.resolve(SAMPLE)).hasSameTextualContentAs(SAMPLE);
    assertThat(folder.resolve(CENSUS)).hasSameTextualContentAs(CENSUS);
    String share =
        run.out()
            .lines()
            .filter(line -> line.startsWith("share of incomes"))
            .findAny()
            .orElseThrow();
    return Double.parseDouble(share.replaceFirst(".* = ", "").replace(',', '.'));
  }
}
