package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Households;
import dev.canvass.support.MixedSurvey;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From the same chains, a figure has the same digits whatever else is asked for. */
final class OtherEstimatesTest {
  private static final String MORE =
      """
      [[estimate]]
      statistic = ["total", "share-below", "gini"]
      threshold = 45
      by = ["state", "sex"]
      """;

  @TempDir private Path folder;

  static IntStream seeds() {
    return IntStream.range(0, 28);
  }

  private static List<Statistic> statistics(MixedSurvey mix) {
    return List.of(
        Statistic.mean().by("area"),
        Statistic.total().by("sex"),
        Statistic.mean().by(List.of("region", "band")),
        Statistic.total().by(List.of("region", "area")),
        Statistic.ratioTo("z").by("band"),
        Statistic.shareBelow(mix.typical()).by("region"),
        Statistic.povertyGap(mix.typical()).by("sex"),
        Statistic.povertySeverity(Threshold.column("line")).by("area"),
        Statistic.povertyGap(Threshold.ofMedian(0.9)).of("z").by("band"),
        Statistic.quantile(0.3).by("sex"),
        Statistic.gini().of("z").by("area"),
        Statistic.custom("sum of z", units -> Arrays.stream(units.values("z")).sum()).by("band"));
  }

  private static SurveyFit fit(MixedSurvey mix, boolean benchmarked, List<Statistic> statistics) {
    Survey survey = mix.survey();
    if (benchmarked) {
      survey.benchmark(Statistic.mean().of("z").by("area"), BenchmarkTarget.direct("region"));
    }
    statistics.forEach(survey::estimate);
    return survey.fit();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void someStatisticsHaveTheDrawsThatTheyHaveAmongAll(int seed) {
    MixedSurvey mix = new MixedSurvey(seed);
    Random random = new Random(seed);
    boolean benchmarked = mix.listing != MixedSurvey.Listing.SAMPLED_CLUSTERS && seed % 3 == 0;
    List<Statistic> all = statistics(mix);
    SurveyFit ofAll = fit(mix, benchmarked, all);
    List<Statistic> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    for (List<Statistic> some :
        List.of(all.subList(0, 1), all.subList(1, 3), shuffled.subList(0, 3))) {
      for (Estimate estimate : fit(mix, benchmarked, some).estimates()) {
        assertThat(figures(estimate))
            .as("%s: %s", mix, estimate.name())
            .containsExactly(figures(ofAll.estimate(estimate.name())));
      }
    }
  }

  private static double[] figures(Estimate estimate) {
    double[] figures = Arrays.copyOf(estimate.draws(), estimate.draws().length + 5);
    double[] more = {
      estimate.sd(),
      estimate.sampleSize(),
      estimate.populationSize(),
      estimate.direct(),
      estimate.directStandardError()
    };
    System.arraycopy(more, 0, figures, figures.length - more.length, more.length);
    return figures;
  }

  /** The census spans several partitions, and some of its rows lack a domain or a covariate. */
  @ParameterizedTest
  @ValueSource(strings = {"income", "log(income)"})
  void estimateKeepsEveryRowOfTheFit(String response) throws IOException {
    Households households = new Households();
    Path model =
        households.write(
            folder, "incomplete_rows = 'drop'\n[[estimate]]\nstatistic = 'mean'\nby = 'area'\n");
    Files.writeString(model, Files.readString(model).replace("log(income)", response));
    Columns listed = Columns.read(folder.resolve("frame.csv"));
    Columns copies = listed.select(IntStream.range(0, 40_000).map(row -> row % 240).toArray());
    copies
        .with("id", row -> row)
        .withCell("size", 5000, "")
        .withCell("sex", 6000, "")
        .write(folder.resolve("frame.csv"));
    List<String> before = rowsOfFit(model);
    Files.writeString(model, Files.readString(model) + MORE);
    Run.canvass("estimate", folder.resolve("out"), model, "--out", folder.resolve("again"));
    assertThat(Files.readAllLines(folder.resolve("again/estimates.csv")))
        .containsAll(before)
        .anyMatch(row -> row.contains(":(missing)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"income", "log(income)"})
  void aStreamedCensusKeepsItsDraws(String response) throws IOException {
    Path model =
        new Households().write(folder, "[[estimate]]\nstatistic = ['mean', 'gini']\nby = 'area'\n");
    String text = Files.readString(model).replace("log(income)", response);
    Results some = streamed(Files.writeString(model, text));
    Results all = streamed(Files.writeString(model, text + MORE));
    assertThat(some.describe()).anyMatch(line -> line.contains("The census is streamed"));
    for (EstimateRow row : some.rows()) {
      assertThat(all.draws(all.rows().get(row.index())))
          .as(row.target().name())
          .containsExactly(some.draws(row));
    }
  }

  private static Results streamed(Path model) {
    Specification specification =
        ModelFile.read(model)
            .with(EstimateSettings::sliceRows, 15)
            .with(SamplerSettings::draws, 10);
    return Fits.run(specification);
  }

  @Test
  void largeCellsAreTheExceptionThatTheOutputNames() throws IOException {
    Households households = new Households();
    Path model =
        households.write(
            folder, "count = 'count'\n[[estimate]]\nstatistic = 'mean'\nby = 'area'\n");
    Columns cells =
        Columns.read(folder.resolve("frame.csv")).counted("area", "state", "sex", "size");
    cells
        .with("count", row -> cells.number("count", row) + (row == 0 ? 1500 : 5))
        .write(folder.resolve("frame.csv"));
    String text = Files.readString(model);
    List<String> before = rowsOfFit(model);
    Files.writeString(model, text + MORE);
    assertThat(fit(model).out()).contains("depend on which statistics are asked for");
    List<String> changed = new ArrayList<>(before);
    changed.removeAll(Files.readAllLines(folder.resolve("out/estimates.csv")));
    assertThat(changed).map(row -> row.split(",", -1)[3]).containsExactly("", "a0");

    String byUnits = text.replace("count = ", "large_cells = 'units'\ncount = ");
    before = rowsOfFit(Files.writeString(model, byUnits));
    assertThat(rowsOfFit(Files.writeString(model, byUnits + MORE))).containsAll(before);
  }

  private Run fit(Path model) {
    return Run.canvass("fit", model, "--out", folder.resolve("out"), "--draws", 10);
  }

  private List<String> rowsOfFit(Path model) throws IOException {
    Run run = fit(model);
    assertThat(run.out()).as(run.err()).contains("Written to");
    return Files.readAllLines(folder.resolve("out/estimates.csv"));
  }
}
