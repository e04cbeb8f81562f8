package dev.canvass.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** canvass lmm --json against the reference fits by lme4. */
class ReferenceFitsTest {
  private static final Gson GSON = new Gson();

  private static List<JsonObject> entries() throws IOException {
    return JsonParser.parseString(Files.readString(Needs.shared("multilevel/expected.json")))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Test
  void matchesEveryEntry() throws IOException {
    assertThat(entries()).hasSize(18).allSatisfy(entry -> assertSameFit(fit(entry), entry));
  }

  private static void assertSameFit(JsonObject actual, JsonObject expected) {
    String name = expected.get("data") + " " + expected.get("method");
    assertThat(actual.get("method")).as(name).isEqualTo(expected.get("method"));
    assertThat(actual.get("singular")).as(name).isEqualTo(expected.get("singular"));
    assertThat(number(actual, "log_likelihood"))
        .as(name)
        .isCloseTo(number(expected, "log_likelihood"), within(1e-4));
    assertThat(number(actual, "residual_variance"))
        .as(name)
        .isCloseTo(number(expected, "residual_variance"), withinPercentage(0.1));
    JsonObject fixed = expected.getAsJsonObject("fixed");
    assertThat(actual.getAsJsonObject("fixed").keySet()).containsExactlyElementsOf(fixed.keySet());
    for (String term : fixed.keySet()) {
      JsonObject ours = actual.getAsJsonObject("fixed").getAsJsonObject(term);
      double error = number(fixed.getAsJsonObject(term), "se");
      assertThat(number(ours, "estimate"))
          .as(name)
          .isCloseTo(number(fixed.getAsJsonObject(term), "estimate"), within(1e-3 * error));
      assertThat(number(ours, "se")).as(name).isCloseTo(error, withinPercentage(0.1));
    }
    Set<String> groups = expected.getAsJsonObject("random").keySet();
    assertThat(actual.getAsJsonObject("random").keySet()).containsExactlyElementsOf(groups);
    for (String group : groups) {
      assertThat(random(actual, group).get("terms"))
          .isEqualTo(random(expected, group).get("terms"));
      double[][] sigma = covariance(expected, group);
      for (int i = 0; i < sigma.length; i++) {
        for (int j = 0; j < sigma.length; j++) {
          assertThat(covariance(actual, group)[i][j])
              .as(name)
              .isCloseTo(sigma[i][j], within(1e-3 * Math.sqrt(sigma[i][i] * sigma[j][j])));
        }
      }
    }
  }

  private static JsonObject fit(JsonObject entry) {
    Run run =
        Run.canvass(
            "lmm",
            "--json",
            "--data",
            file(entry),
            "--formula",
            entry.get("formula").getAsString(),
            "--method",
            entry.get("method").getAsString());
    return JsonParser.parseString(run.succeeded().out()).getAsJsonObject();
  }

  private static Path file(JsonObject entry) {
    return Needs.shared("multilevel/" + entry.get("data").getAsString());
  }

  private static JsonObject random(JsonObject fit, String group) {
    return fit.getAsJsonObject("random").getAsJsonObject(group);
  }

  private static double[][] covariance(JsonObject fit, String group) {
    return GSON.fromJson(random(fit, group).get("covariance"), double[][].class);
  }

  private static double number(JsonObject object, String key) {
    return object.get(key).getAsDouble();
  }
}
