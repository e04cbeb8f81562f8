package dev.canvass.output.store;

import static dev.canvass.support.Stochastic.assertNear;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.numerics.diagnostics.Moments;
import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class UnitGroupsTest {
  @TempDir Path folder;

  private Object read(String fit, String path) {
    try (HdfFile file = new HdfFile(folder.resolve(fit).resolve("fit.nc"))) {
      return file.getDatasetByPath(path).getDataFlat();
    }
  }

  @Test
  void threadsChangeNoReplicate() throws IOException {
    People people = People.in(folder);
    String model = "formula = 'cbind(b, y) ~ x + (1 | area)'\nresponse.y.family = 'binomial'";
    Survey survey = Survey.read(people.model("fit", model)).chains(2).warmup(50).draws(50);
    survey.threads(1).fit().export(folder.resolve("one/fit.nc"));
    survey.threads(3).fit().export(folder.resolve("three/fit.nc"));
    for (String path : new String[] {"posterior_predictive/y_b", "posterior_predictive/y_y"}) {
      assertThat(read("three", path)).isEqualTo(read("one", path));
    }
  }

  /** Row 0 is alone in its cluster, so the others leave it N(beta, Delta + Sigma). */
  @Test
  void aTruncatedResponseHasTruncatedReplicates() throws IOException {
    People people = People.in(folder);
    people.sample().withCell("area", 0, "alone").write(folder.resolve("sample.csv"));
    people.fit(
        "fit",
        "formula = 'score ~ 1 + (1 | area)'\n"
            + "response.score = { bounds = [-1.1, 1.7], at_bounds = 'truncate' }");
    people.export("fit");
    float[] replicates = (float[]) read("fit", "posterior_predictive/y");
    assertThat(IntStream.range(0, replicates.length))
        .allMatch(i -> replicates[i] > -1.1f && replicates[i] < 1.7f);
    double[] beta = (double[]) read("fit", "posterior/beta");
    double[] delta = (double[]) read("fit", "posterior/Delta");
    double[] sigma = (double[]) read("fit", "posterior/Sigma");
    double[] squares =
        IntStream.range(0, beta.length)
            .mapToDouble(
                draw -> {
                  NormalDistribution normal =
                      new NormalDistribution(
                          null, beta[draw], Math.sqrt(delta[draw] + sigma[draw]));
                  double y = replicates[draw * people.sample().rows()];
                  return Math.pow(
                      normal.probability(-1.1, y) / normal.probability(-1.1, 1.7) - 0.5, 2);
                })
            .toArray();
    assertNear(
        "a uniform's variance",
        Moments.mean(squares),
        1.0 / 12,
        Math.sqrt(1.0 / 180 / squares.length));
  }
}
