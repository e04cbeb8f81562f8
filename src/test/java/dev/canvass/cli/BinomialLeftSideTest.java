package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.family.Family;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The left sides that lme4 and brms give a binomial mean the same as the key trials. */
final class BinomialLeftSideTest {
  private static final String OF_Y = "[response.y]&family = 'binomial'&";

  private final Columns drawn =
      new CountSurvey(Family.binomial(), 8, area -> 3, 10, 0, 0.5).draw(1);
  private final Columns sample =
      drawn
          .with("no", row -> 10 - drawn.number("y", row))
          .with("a", row -> row % 2)
          .with("b", row -> row / 3 % 3 == row % 3 ? 1 : 0);

  @TempDir Path folder;

  @BeforeEach
  void write() {
    sample.write(folder.resolve("sample.csv"));
    sample.only("area", "x").with("units", row -> 50).write(folder.resolve("cells.csv"));
  }

  private Path model(String left, String keys) throws IOException {
    return Files.writeString(
        folder.resolve("model.toml"),
        ("formula = '%s ~ x + (1 | area)'&sample = 'sample.csv'&model ="
             + " 'as-written'&%s&[population]&file = 'cells.csv'&count ="
             + " 'units'&[[estimate]]&statistic = 'total'&by = 'area'&[sampler]&chains = 1&warmup ="
             + " 20&draws = 30&thin = 1")
            .formatted(left, keys)
            .replace('&', '\n'));
  }

  /** The results of every command that reads the model. */
  private List<String> results(String left, String keys, String name) throws IOException {
    Path model = model(left, keys);
    Path out = folder.resolve(name);
    Path again = folder.resolve(name + "-again");
    Run.canvass("check", model).succeeded();
    Run fit = Run.canvass("fit", model, "--out", out);
    assertThat(out.resolve("chains.h5")).as(fit.err()).exists();
    Run.canvass("estimate", out, model, "--out", again);
    return List.of(
        Files.readString(out.resolve("estimates.csv")),
        Files.readString(out.resolve("residuals.csv")),
        Files.readString(again.resolve("estimates.csv")),
        Run.canvass("direct", model).succeeded().out(),
        Run.canvass("predict", out, "--new", folder.resolve("sample.csv")).succeeded().out());
  }

  @Test
  void everyFormGivesTheDigitsOfTheKey() throws IOException {
    List<String> expected = results("y", OF_Y + "trials = 'n'", "key");
    String[][] forms = {
      {"y | trials(n)", ""},
      {"y | trials(10)", OF_Y},
      {"cbind(y, n - y)", OF_Y + "[response.n]&family = 'binomial'"},
      {"cbind(y, I(10 - y))", ""},
      {"cbind(y, no)", OF_Y},
      {"cbind(y, no)", OF_Y + "[response.no]&family = 'binomial'"}
    };
    for (int i = 0; i < forms.length; i++) {
      assertThat(results(forms[i][0], forms[i][1], "form" + i)).as(forms[i][0]).isEqualTo(expected);
    }
    Run.canvass("compare", folder.resolve("key"), folder.resolve("form5")).succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"cbind(a, b);b;2", "cbind(a, no);no;1", "cbind(a, 1 - a);a;1", "cbind(a, no);a;2"})
  void onlyAValueAboveOneInABinomialColumnMakesFailures(String left, String second, int responses) {
    SurveyFit fit =
        Survey.of(left + " ~ 1 + (1 | area)", sample.data())
            .asWritten()
            .response("a", Response.binomial())
            .response(second, Response.binomial())
            .draws(10)
            .warmup(40)
            .fit();
    assertThat(fit.parameters()).filteredOn(name -> name.startsWith("beta")).hasSize(responses);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y | trials(3);;more successes than the row's 3 trials",
        "y | trials(10.5);;fractional",
        "y | trials(max(y));;from one file to another",
        "y | trials(n);[response.y]&family = 'poisson';another family",
        "y | trials(n);[response.y]&family = 'normal';make the response binomial",
        "y | trials(n);[response.y]&transform = 'log';another family",
        "y | trials(n);[response.y]&family = 'binomial'&trials = 'no';in one place",
        "cbind(n - y, y);;Write cbind(y, n - y)",
        "cbind(y, no - 20);[response.y]&family = 'binomial';y + (no - 20) is negative"
      })
  void aContradictionIsRefused(String left, String keys, String cause) throws IOException {
    Run.canvass("check", model(left, keys == null ? "" : keys)).refused(cause);
  }

  @Test
  void aNormalMultilevelFitRefusesTrials() {
    Run.canvass(
            "lmm",
            "--formula",
            "cbind(y, n - y) ~ x + (1 | area)",
            "--data",
            folder.resolve("sample.csv"))
        .refused("binomial");
  }

  /**
   * The values are those of lme4, from which a posterior mean differs by a small part of its sd.
   */
  @ParameterizedTest
  @ValueSource(strings = {"model.toml", "brms.toml"})
  void agreesWithLme4(String model) {
    SurveyFit fit =
        Survey.read(Needs.shared("faults/binomial-left-side/" + model)).asWritten().fit();
    assertWithinAFifthOfAnSd(fit, "beta[passed,(Intercept)]", -0.252);
    assertWithinAFifthOfAnSd(fit, "beta[passed,year]", 0.226);
  }

  static void assertWithinAFifthOfAnSd(SurveyFit fit, String parameter, double expected) {
    double[] draws = Arrays.stream(fit.draws(parameter)).flatMapToDouble(Arrays::stream).toArray();
    assertThat(Moments.mean(draws))
        .as(parameter)
        .isCloseTo(expected, within(Moments.sd(draws) / 5));
  }
}
