package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.input.InputException;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Trials;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Completes the right side of a formula from the sample: its dot, and its {@code ||}. */
final class FormulaSettling {
  private FormulaSettling() {}

  /** The columns that have another role, such as the design's, are no covariates. */
  static Specification writeOutDot(Specification given, Table table, Consumer<String> notes) {
    ModelSettings model = given.model();
    if (!model.formula().hasDot()) {
      return given;
    }
    List<String> others =
        Stream.of(
                Stream.of(model.occasion(), model.unit(), given.estimates().weight()),
                Stream.ofNullable(given.estimates().design())
                    .flatMap(design -> design.columns(table).stream()),
                model.responses().values().stream().flatMap(FormulaSettling::columnsBeside))
            .flatMap(columns -> columns)
            .filter(Objects::nonNull)
            .toList();
    Formula written = model.formula().withColumnsOf(table, others);
    notes.accept("With its dot written out, the formula is " + written.text() + ".");
    return given.with(ModelSettings::formula, written);
  }

  /**
   * Takes the formula in which the sample has settled the terms that each {@code ||} stands for.
   */
  static Specification adopt(Specification given, Formula settled) {
    ModelSettings model = given.model();
    for (Formula.Bar bar : settled.random()) {
      int[] before = model.formula().termsNamed(bar.groupName());
      if (before.length != settled.termsNamed(bar.groupName()).length
          && Arrays.stream(before).mapToObj(term -> model.effectOf(term).prior()).distinct().count()
              > 1) {
        throw new InputException(
            "A factor before || gives \"%1$s\" a term for each column, and these cannot have priors of their own. Give one prior for all of \"%1$s\"."
                .formatted(bar.groupName()));
      }
    }
    return given.with(ModelSettings::formula, settled);
  }

  private static Stream<String> columnsBeside(ResponseSettings response) {
    return Stream.concat(
        Stream.ofNullable(response.familyOptions())
            .map(FamilyOptions::trials)
            .filter(Objects::nonNull)
            .map(Trials::label),
        Stream.ofNullable(response.error()).map(SamplingError::column));
  }
}
