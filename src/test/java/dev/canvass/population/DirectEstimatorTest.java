package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class DirectEstimatorTest {
  private static final String SCRIPT =
      """
      suppressMessages(library(survey))
      d <- read.csv("sample.csv")
      d$low <- as.numeric(d$y1 < 1)
      cat("name,estimate,se\\n")
      show <- function(name, x) cat(sprintf('"%s",%.17g,%.17g\\n', name, coef(x), SE(x)))
      for (when in 1:2) {
        design <- svydesign(ids = ~cluster, weights = ~w, data = d[d$occasion == when, ])
        show(sprintf("mean[y2,%d]", when), svymean(~y2, design, na.rm = TRUE))
        for (g in c("a", "b")) {
          partition <- subset(design, group == g)
          label <- sprintf("[y1,group=%s,%d]", g, when)
          show(paste0("mean", label), svymean(~y1, partition, na.rm = TRUE))
          show(paste0("total", label), svytotal(~y1, partition, na.rm = TRUE))
          show(paste0("share-below 1", label), svymean(~low, partition, na.rm = TRUE))
        }
      }
      """;

  private final Simulation simulation = new Simulation(design -> design.missing = true);
  private final Columns sample =
      simulation.sample(simulation.values(1)).with("w", row -> 2 + row * 7 % 11);

  private SurveyFit fit(Columns data) {
    return simulation
        .survey(data)
        .weight("w")
        .estimate(Statistic.mean().by("group"))
        .estimate(Statistic.total().by("group"))
        .estimate(Statistic.shareBelow(1).by("group"))
        .draws(10)
        .thin(1)
        .fit();
  }

  private static void assertMatches(SurveyFit fit, Path folder, String script, int rows) {
    List<Csv> expected = Csv.parse(Run.process(folder, "Rscript", "-e", script).succeeded().out());
    assertThat(expected).hasSize(rows);
    for (Csv row : expected) {
      Estimate ours = fit.estimate(row.text("name"));
      assertThat(ours.direct())
          .as(ours.name())
          .isCloseTo(row.number("estimate"), withinPercentage(1e-8));
      assertThat(ours.directStandardError())
          .as(ours.name())
          .isCloseTo(row.number("se"), withinPercentage(1e-8));
    }
  }

  @Test
  void levelsMatchRsSurveyPackage(@TempDir Path folder) throws IOException {
    Needs.r("survey");
    sample.write(folder.resolve("sample.csv"));
    Files.writeString(folder.resolve("direct.R"), SCRIPT);
    assertMatches(fit(sample), folder, "source('direct.R')", 14);
  }

  /** The domain comes from the row's own column, or without one from its link to the census. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rowsThatTheModelLeavesOutStillCount(boolean ownColumn, @TempDir Path folder)
      throws IOException {
    Needs.r("survey");
    // Cluster 3 answers nothing, and cluster 4 lacks the covariate, as do some other rows.
    IntPredicate silent = row -> sample.number("cluster", row) == 3;
    Columns gappy =
        sample
            .with("y1", row -> silent.test(row) ? "" : sample.text("y1", row))
            .with("y2", row -> silent.test(row) ? "" : sample.text("y2", row))
            .with(
                "x",
                row ->
                    sample.number("cluster", row) == 4 || row % 7 == 0
                        ? ""
                        : sample.text("x", row));
    gappy.write(folder.resolve("sample.csv"));
    Files.writeString(folder.resolve("direct.R"), SCRIPT);
    simulation.design.fixed = "x";
    SurveyFit fit =
        fit(ownColumn ? gappy : gappy.only("id", "cluster", "occasion", "x", "y1", "y2", "w"));
    assertMatches(fit, folder, "source('direct.R')", 14);
  }

  @Test
  void aRowThatCannotBeWeighedOrPlacedIsWarnedOf() {
    simulation.design.fixed = "x";
    Columns gappy =
        sample
            .withCell("x", 2, "")
            .withCell("w", 2, "")
            .withCell("x", 3, "")
            .withCell("id", 3, "")
            .withCell("group", 3, "");
    SurveyFit fit = fit(gappy);
    assertThat(fit.warnings())
        .anyMatch(
            text -> text.contains("(first at row 3) have a response, but lack a positive weight"))
        .anyMatch(text -> text.contains("(first at row 4) have a response, but no \"group\""));
    String total = "total[y1," + sample.text("occasion", 3) + "]";
    assertThat(fit.estimate(total).direct())
        .isCloseTo(
            fit(sample.where(row -> row != 2)).estimate(total).direct(), withinPercentage(1e-8));
  }

  @Test
  void aChangeInRevisitedClustersMatchesRsContrast(@TempDir Path folder) {
    Needs.r("survey");
    Columns revisited = sample.where(row -> sample.number("cluster", row) % 5 > 1);
    revisited.write(folder.resolve("sample.csv"));
    String script =
        "suppressMessages(library(survey)); design <- svydesign(ids = ~cluster, weights = ~w, data"
            + " = read.csv('sample.csv')); x <- svycontrast(svyby(~y1, ~occasion, subset(design,"
            + " !is.na(y1)), svymean, covmat = TRUE), c(-1, 1)); write.csv(data.frame(name ="
            + " 'mean[y1,1 to 2]', estimate = c(coef(x)), se = c(SE(x))), row.names = FALSE)";
    assertMatches(fit(revisited), folder, script, 1);
  }
}
