package dev.canvass.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Any model file gives settings, or a refusal that names the file. */
final class ModelFilePropertiesTest {
  private static final String SOUND =
      """
      formula = "cbind(a, b) ~ x + (1 | k)"
      sample = "sample.csv"
      occasion = "year"
      occasions = [1983, "1978", 2020-03-04]
      unit = "id"
      weight = "w"
      panel = true
      [format.sample]
      encoding = "windows-1250"
      separator = ";"
      decimal = ","
      dates = "dmy"
      missing = [-99, "n/a"]
      header_row = 2
      [population]
      file = "frame.csv"
      count = "n"
      covariates = "values"
      [response.a]
      transform = "power"
      lambda = 2
      shift = 0.5
      bounds = [0, 1]
      at_bounds = "censor"
      [[estimate]]
      statistic = "quantile"
      probability = 0.5
      by = "region"
      [prior]
      unit = "jeffreys"
      [prior.cluster]
      name = "lkj"
      eta = 2
      [sampler]
      chains = 2
      thin = "auto"
      seed = 1
      """;
  private static final List<String> LINES = SOUND.lines().toList();

  private Path file;

  @BeforeProperty
  void start() throws IOException {
    file = Files.createTempFile("model", ".toml");
  }

  @AfterProperty
  void clean() throws IOException {
    Files.delete(file);
  }

  @Example
  void soundFileIsRead() throws IOException {
    assertThat(ModelFile.read(Files.writeString(file, SOUND)).model().occasionOrder())
        .containsExactly("1983", "1978", "2020-03-04");
  }

  @Property(seed = "1", tries = 600)
  void anyValueForAKey(@ForAll("lines") String line, @ForAll("values") String value)
      throws IOException {
    assertSettingsOrRefusal(
        SOUND.replace(line, line.replaceAll("[\\[\\]]| =.*", "") + " = " + value));
  }

  @Property(seed = "2", tries = 300)
  void anyLineInAnothersPlace(@ForAll("lines") String line, @ForAll("lines") String other)
      throws IOException {
    assertSettingsOrRefusal(SOUND.replace(other + "\n", "").replace(line, other));
  }

  @Property(seed = "3", tries = 500)
  void damagedBytes(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes =
        SOUND.getBytes(random.nextInt(4) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(random.nextBoolean() ? 128 : 256);
    }
    assertSettingsOrRefusal(bytes);
  }

  @Property(seed = "4")
  void deepNesting(@ForAll("openings") String opening) throws IOException {
    Files.writeString(file, "formula = " + opening.repeat(20_000));
    assertThatThrownBy(() -> ModelFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("TOML");
  }

  @Example
  void dataInPlaceOfTheModel() throws IOException {
    Files.writeString(file, "1,2\n".repeat(300_000));
    assertThatThrownBy(() -> ModelFile.read(file)).hasMessageContaining("over 1 MB");
  }

  private void assertSettingsOrRefusal(String text) throws IOException {
    assertSettingsOrRefusal(text.getBytes(StandardCharsets.UTF_8));
  }

  /** What is accepted must also read back from the JSON that is stored with the chains. */
  private void assertSettingsOrRefusal(byte[] bytes) throws IOException {
    String json;
    try {
      json = SpecificationJson.write(ModelFile.read(Files.write(file, bytes)));
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(file.toString());
      return;
    }
    assertThat(SpecificationJson.write(SpecificationJson.read(json))).isEqualTo(json);
  }

  @Provide
  Arbitrary<String> lines() {
    return Arbitraries.of(LINES);
  }

  @Provide
  Arbitrary<String> values() {
    Arbitrary<String> single =
        Arbitraries.oneOf(
            Arbitraries.of(
                "0",
                "-1",
                "1e308",
                "1e-320",
                "nan",
                "-inf",
                "true",
                "\"\"",
                "2020-03-04",
                "9223372036854775807",
                "99999999999999999999",
                "{}",
                "{name = 1}",
                "[]",
                "\"\\u0000\"",
                "'\\''",
                "'a\\b'"),
            Arbitraries.strings().ofMaxLength(5).map(text -> '"' + text + '"'));
    return Arbitraries.oneOf(single, single.list().ofMaxSize(3).map(List::toString));
  }

  @Provide
  Arbitrary<String> openings() {
    return Arbitraries.of("[", "{a = ", "[{a = ", "a.", "\"");
  }
}
