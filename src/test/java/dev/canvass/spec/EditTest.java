package dev.canvass.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.formula.Formula;
import dev.canvass.model.term.Structure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An edit gives the specification that a user gets by doing as its words say. */
final class EditTest {
  private static final String FORMULA = "formula = 'y ~ (1 | g) + (1 | g:t)'\n";

  @TempDir private Path folder;

  private Specification read(String text) throws IOException {
    return ModelFile.read(
        Files.writeString(folder.resolve("model.toml"), "sample = 's.csv'\n" + text));
  }

  private void assertEdits(Edit edit, String words, String before, String after)
      throws IOException {
    assertThat(edit.words()).isEqualTo(words);
    assertThat(edit.applyTo(read(before)).model()).isEqualTo(read(after).model());
  }

  @Test
  void formulas() throws IOException {
    String line = "formula = 'y ~ I(f == \"a\") + (1 | g)'";
    assertEdits(
        new Edit.SetFormula("y ~ I(f == \"a\") + (1 | g)"), "Set " + line + ".", FORMULA, line);
    assertEdits(
        new Edit.SetSpread("~ x"),
        "Under [spread], set formula = \"~ x\".",
        FORMULA,
        FORMULA + "[spread]\nformula = '~ x'");
    String logged = "cbind(log(a), sqrt(b)) ~ (1 | g)";
    assertEdits(
        new Edit.UnwrapResponse("b", Formula.parse(logged).left().get(1)),
        "In the formula, write b for sqrt(b).",
        "formula = '" + logged + "'",
        "formula = 'cbind(log(a), b) ~ (1 | g)'");
  }

  @Test
  void aResponseKeepsItsOtherKeys() throws IOException {
    String table = FORMULA + "[response.y]\n";
    assertEdits(
        new Edit.SetResponse(
            "y",
            List.of(
                new ResponseKey.Transform("box-cox"),
                new ResponseKey.Shift(2.5),
                new ResponseKey.NoLambda())),
        "Under [response.y], set transform = \"box-cox\" and shift = 2.5, with no lambda.",
        table + "transform = 'power'\nlambda = 2\nstep = 1",
        table + "transform = 'box-cox'\nshift = 2.5\nstep = 1");
    assertEdits(
        new Edit.SetResponse(
            "y", List.of(new ResponseKey.RoundingStep(10), new ResponseKey.Censoring())),
        "Under [response.y], set step = 10 and at_bounds = \"censor\".",
        table + "bounds = [0, 90]\nat_bounds = 'truncate'",
        table + "bounds = [0, 90]\nstep = 10");
    assertEdits(
        new Edit.SetResponse(
            "y",
            List.of(
                new ResponseKey.Transform("power"),
                new ResponseKey.Lambda(0.5),
                new ResponseKey.Bounds(0, Double.POSITIVE_INFINITY))),
        "Under [response.y], set transform = \"power\" and lambda = 0.5 and bounds = [0, inf].",
        FORMULA,
        table + "transform = 'power'\nlambda = 0.5\nbounds = [0, inf]");
    assertEdits(
        new Edit.SetResponse("y", List.of(new ResponseKey.FamilyName("negative-binomial"))),
        "Under [response.y], set family = \"negative-binomial\".",
        table + "family = 'poisson'",
        table + "family = 'negative-binomial'");
  }

  @Test
  void terms() throws IOException {
    String series = FORMULA + "[effect.'g:t']\nneighbours = 'pairs.csv'\n";
    assertEdits(
        new Edit.SetStructure("g:t", Structure.Dependence.SPATIAL),
        "Under [effect.\"g:t\"], set structure = \"spatial\".",
        series,
        series + "structure = 'spatial'");
    assertEdits(
        new Edit.CopyNeighbours("g", "g:t"),
        "Give [effect.g] the neighbours of [effect.\"g:t\"].",
        series,
        series + "[effect.g]\nneighbours = 'pairs.csv'");
  }
}
