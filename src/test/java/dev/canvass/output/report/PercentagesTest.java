package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.family.Family;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.support.Csv;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class PercentagesTest {
  @Test
  void sharesOfSuccessesArePercentagesAndTheirChangesPoints(@TempDir Path folder)
      throws IOException {
    Simulation simulation =
        new Simulation(
            design ->
                design.settings =
                    Map.of(
                        "y1",
                        ResponseSettings.of(new Transformation.Identity())
                            .withFamily(Family.binomial())));
    Path out =
        Page.fit(
            simulation.write(
                folder,
                simulation.sample(simulation.values(1)),
                "[response.y1]\n"
                    + "family = 'binomial'\n"
                    + "[[estimate]]\n"
                    + "statistic = 'mean'\n"
                    + "by = 'group'"));
    Page page = Page.read(out);
    List<Map<String, String>> table = page.section("estimates").rows();
    List<Csv> estimates = Csv.read(out.resolve("estimates.csv"));
    for (int row = 0; row < 3; row++) {
      String unit = row < 2 ? "%" : "\u00A0pp";
      String cell = table.get(row).get("Estimate");
      assertThat(cell).endsWith(unit);
      Page.assertShows(cell.replace(unit, ""), 100 * estimates.get(row).number("estimate"));
      Page.assertShows(
          table.get(row).get("SD").replace("\u00A0pp", ""), 100 * estimates.get(row).number("sd"));
    }
    Page.assertShows(table.get(3).get("Estimate"), estimates.get(3).number("estimate"));
    assertThat(page.charts("domains"))
        .map(chart -> chart.getAsJsonArray("unit").get(1).getAsString())
        .containsExactly("%", "%", "\u00A0pp", "", "", "");
  }
}
