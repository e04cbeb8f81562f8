package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.formula.variable.Expression;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class RewritingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y~x+(1|g);g;y~x+(1 + x + z | g)",
        "y ~ (1 || g) + x;g;y ~ (1 + x + z || g) + x",
        "y ~ x + (1 | a/`b c`);a;y ~ x + (1 + x + z | a) + (1 | `b c`:a)",
        "y ~ (1 | a) + (w | factor(g)) + (0 + v | g);g;y ~ (1 | a) + (w + x + z | g) + (0 + v | g)"
      })
  void slopesJoinOneTerm(String before, String grouping, String after) {
    assertThat(Rewriting.withSlopes(Formula.parse(before), List.of(grouping), List.of("x", "z")))
        .isEqualTo(after);
  }

  @Test
  void aVariableIsReplacedInTheFixedTermsAlone() {
    assertThat(
            Rewriting.replacing(
                Formula.parse("y ~ x*g + xx + log(x) + (a +  x):h + (x | k)"),
                new Expression.Name("x"),
                "ns(x, 3)"))
        .isEqualTo("y ~ ns(x, 3)*g + xx + log(x) + (a +  ns(x, 3)):h + (x | k)");
  }
}
