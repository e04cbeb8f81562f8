package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.MappedSurvey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ModelFactsTest {
  private static void addColumns(Path file, String names, String values) throws IOException {
    List<String> lines = Files.readAllLines(file);
    Files.write(
        file,
        lines.stream()
            .map(line -> line + "," + (line.equals(lines.get(0)) ? names : values))
            .toList());
  }

  private static String facts(MappedSurvey survey) throws IOException {
    survey.fit();
    return Page.read(survey.out).section("model").all("dl").get(0).text();
  }

  @Test
  void sayWhatTheWeightsAndTheMembersServe(@TempDir Path folder) throws IOException {
    MappedSurvey survey =
        new MappedSurvey(folder, List.of("a", "b", "c", "d", "e", "f", "g", "h"))
            .edit(MappedSurvey.MAP, "[design]\npsu = 'area'\n")
            .edit(
                "[population]",
                "weight = 'w'\n[population]\nmembers = 'persons'\nincludes_sample = false");
    addColumns(folder.resolve("sample.csv"), "w,persons", "16,2");
    addColumns(folder.resolve("frame.csv"), "persons", "2");
    assertThat(facts(survey))
        .contains(
            "8 sampling units (area)",
            "w, for the direct estimates; the fit is unweighted",
            "persons: how many times a unit counts");
    assertThat(facts(survey.edit("[design]", "[design]\nweighted_fit = true")))
        .contains("w, for the direct estimates and the weighted fit");
  }
}
