package dev.canvass.model.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.support.Columns;
import dev.canvass.support.TwoTerms;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class AliasedTermsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "(1 | a) + (x | a); [0, 1]",
        "(1 | a) + (0 + f | a); [0, 1]",
        "(0 + f | a) + (1 | a:f); [0, 1]",
        "(1 | b) + (f | a) + (1 | a:b) + (1 | a:f); [1, 3]",
        "(year | a) + (1 | a:year); [0, 1]",
        "(sign || a); [0, 1]",
        "(1 | a:f) + (0 + first | a) + (1 | b) + (0 + I(1 - first) | a); [0, 1, 3]",
        "(1 | a/b) + (1 | b); []",
        "(1 | a) + (1 | a:f); []",
        "(x | a/b); []",
        "(x || a); []",
        "(f || a); []",
        "(year || a); []",
        "(first || a); []",
        "(x | a) + (1 | a:f); []",
        "(sign | a) + (1 | b); []"
      })
  void findsTheTermsWhoseVariancesShowOnlyInSum(String terms, String aliased) {
    Columns data =
        TwoTerms.nested(12, 5, 6, 1, 1, 1)
            .with("x", Math::sin)
            .with("f", row -> row % 2 == 0 ? "p" : "q")
            .with("first", row -> 1 - row % 2)
            .with("year", row -> 2000 + row % 2)
            .with("sign", row -> row < 180 ? -1 : 1);
    Roles roles =
        new Roles(
            Formula.parse("y ~ " + terms),
            null,
            List.of(),
            null,
            false,
            true,
            SpreadFormula.CONSTANT);
    Sample sample = SampleTable.of(data.table(), roles, Map.of(), warning -> {}).sample();
    assertThat(AliasedTerms.among(sample.terms())).hasToString(aliased);
  }
}
