package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class CompareCommandTest {
  @TempDir Path folder;

  private Project project;

  @BeforeEach
  void simulate() throws IOException {
    project =
        new Project(
            folder,
            design -> {
              design.responses = 1;
              design.fixed = "x";
              design.panel = true;
            },
            "");
  }

  /** Chains this short are not refitted, which R could not follow. */
  private Path fit(String name, String from, String to) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve(name + ".toml"), Files.readString(project.model).replace(from, to));
    assertThat(Run.canvass("fit", model, "--out", folder.resolve(name), "--draws", 100).out())
        .contains("Written to");
    return folder.resolve(name);
  }

  private Path fitWith(String name, String keys) throws IOException {
    return fit(name, "[population]", "[response.y1]\n" + keys + "\n[population]");
  }

  @Test
  void matchesLooCompare() throws IOException {
    Needs.r("loo");
    Needs.r("ncdf4");
    Run run =
        Run.canvass(
                "compare",
                fit("flat", "~ x", "~ 1"),
                fitWith("log", "transform = 'log'"),
                fitWith("plain", ""))
            .succeeded();
    for (String name : List.of("flat", "log", "plain")) {
      Run.canvass("export", folder.resolve(name), folder.resolve(name + ".nc")).succeeded();
    }
    String script =
        """
        fits <- sapply(c("flat", "log", "plain"), simplify = FALSE, function(name) {
          draws <- aperm(ncdf4::ncvar_get(ncdf4::nc_open(paste0(name, ".nc")), "log_likelihood/y"), c(2, 3, 1))
          suppressWarnings(loo::loo(draws, r_eff = rep(1, dim(draws)[3])))
        })
        write.table(loo::loo_compare(fits)[, 1:4], quote = FALSE, col.names = FALSE)
        """;
    Files.writeString(folder.resolve("compare.R"), script);
    List<String> expected =
        Run.process(folder, "Rscript", "compare.R").succeeded().out().lines().toList();
    assertThat(run.out().lines().skip(1).limit(3))
        .zipSatisfy(
            expected,
            (ours, theirs) -> {
              assertThat(ours)
                  .startsWith(folder.resolve(theirs.substring(0, theirs.indexOf(" "))) + " ");
              assertThat(numbers(ours)).containsExactly(numbers(theirs), within(0.0051));
            });
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split(" +", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void refusesFitsThatCannotBeCompared() throws IOException {
    Columns sample = project.sample;
    double largest =
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> sample.number("y1", row))
            .max()
            .orElseThrow();
    sample.withCell("y1", 3, 10).write(folder.resolve("edited.csv"));
    sample.where(row -> row > 0).write(folder.resolve("shorter.csv"));
    Path plain = fitWith("plain", "");
    Run.canvass("compare", plain, fit("edited", "sample.csv", "edited.csv"))
        .refused("samples differ", "row 5");
    Run.canvass("compare", plain, fit("shorter", "sample.csv", "shorter.csv"))
        .refused("rows", "one sample");
    Run.canvass("compare", plain, fit("other", "cbind(y1) ~ x", "x ~ 1"))
        .refused("they model", "\"y1\"", "\"x\"");
    Run.canvass("compare", plain, fit("apart", "panel = true", "panel = false"))
        .refused("different units");
    Run.canvass("compare", plain, fitWith("rounded", "step = 0.01")).refused("same step");
    Run.canvass("compare", plain, fitWith("censored", "bounds = [0, " + largest + "]"))
        .refused("only one censors");
    Run.canvass("compare", plain).refused("DIR");
    Files.copy(
        folder.resolve("edited/residuals.csv"),
        plain.resolve("residuals.csv"),
        StandardCopyOption.REPLACE_EXISTING);
    Run.canvass("compare", plain, plain).refused("does not belong");
  }
}
