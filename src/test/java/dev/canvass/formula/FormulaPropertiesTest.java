package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Any text gives a formula and a design matrix, or a refusal. */
final class FormulaPropertiesTest {
  private static final Table TABLE =
      Columns.of(
              List.of("x", "z", "f", "g"),
              List.of(List.of(1, 0.5, "a", "p"), List.of(2, 3, "b", "q"), List.of(4, -1, "c", "p")))
          .table();

  @Property(seed = "1", tries = 2000)
  void anyText(@ForAll("scraps") String text) {
    assertMatrixOrRefusal(text);
    assertMatrixOrRefusal("y ~ " + text);
  }

  @Property(seed = "2", tries = 2000)
  void oneSlipInASoundFormula(
      @ForAll("sides") String side, @ForAll("scrap") String slip, @ForAll long seed) {
    String sound = "cbind(y, w) ~ " + side + " + (1 + x | g)";
    int place = new Random(seed).nextInt(sound.length());
    assertMatrixOrRefusal(sound.substring(0, place) + slip + sound.substring(place + 1));
  }

  @Property(seed = "3", tries = 500)
  void namesOfTermsParseToTheSameTerms(@ForAll("sides") String side) {
    Set<Set<String>> terms = terms("y ~ " + side);
    String spelt =
        terms.stream().map(term -> " + " + String.join(":", term)).collect(Collectors.joining());
    assertThat(terms("y ~ 1" + spelt)).isEqualTo(terms);
  }

  @Property(seed = "5", tries = 4000)
  void anyArguments(@ForAll("calls") String call) {
    assertMatrixOrRefusal("y ~ " + call);
  }

  @Provide
  Arbitrary<String> calls() {
    Arbitrary<String> plain =
        Arbitraries.of(
            "x",
            "z",
            "f",
            "0",
            "1",
            "2",
            "-1",
            "2.5",
            "Inf",
            "TRUE",
            "\"a\"",
            "1:3",
            "x > 1",
            "f == 'a'");
    return Arbitraries.recursive(
        () -> plain,
        inner ->
            Combinators.combine(
                    Arbitraries.of(
                        "poly",
                        "ns",
                        "bs",
                        "cut",
                        "scale",
                        "relevel",
                        "factor",
                        "c",
                        "quantile",
                        "sd",
                        "seq",
                        "ifelse",
                        "pmin",
                        "log",
                        "I"),
                    Arbitraries.oneOf(plain, inner).list().ofMinSize(1).ofMaxSize(4))
                .as((function, arguments) -> function + "(" + String.join(", ", arguments) + ")"),
        1,
        2);
  }

  @Property(seed = "4", tries = 60)
  void longRepetitions(@ForAll("scraps") String unit) {
    assertMatrixOrRefusal("y ~ x" + unit.repeat(9000 / (1 + unit.length())));
  }

  private static Set<Set<String>> terms(String formula) {
    return Formula.parse(formula).fixed().terms().stream()
        .map(term -> term.stream().map(Expression::label).collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }

  private static void assertMatrixOrRefusal(String text) {
    try {
      Coding coding = new Coding(Formula.parse(text).fixed(), TABLE, new Constants(TABLE));
      assertThat(coding.matrix(TABLE).length).isEqualTo(coding.names().size());
    } catch (InputException e) {
      assertThat(e.getMessage()).containsAnyOf("formula", TABLE.source());
    }
  }

  @Provide
  Arbitrary<String> scrap() {
    return Arbitraries.oneOf(
        Arbitraries.of(
            "", " ", "~", "+", "-", "*", "/", ":", "^", "(", ")", "|", "||", ",", "`", "."),
        Arbitraries.of(
            "x", "f", "y", "0", "1", "2", "1e999", "I(", "log(", "factor(", "cbind(", "` `",
            "+(x|g)"),
        Arbitraries.of(
            "poly(",
            "ns(",
            "bs(",
            "cut(",
            "scale(",
            "relevel(",
            "c(",
            "mean(",
            "seq(",
            "ifelse(",
            "::",
            "=",
            "==",
            ">",
            "%in%",
            "!",
            "&",
            "\"a\"",
            "'",
            "TRUE",
            "Inf",
            "df=",
            "x,"),
        Arbitraries.strings().ofMaxLength(2));
  }

  @Provide
  Arbitrary<String> scraps() {
    return scrap().list().ofMaxSize(8).map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<String> sides() {
    return Arbitraries.recursive(
        () -> variable(),
        inner ->
            Combinators.combine(
                    inner,
                    Arbitraries.of(" + ", " - ", ":", " * ", "/"),
                    variable(),
                    Arbitraries.of("%s%s%s", "(%s)%s%s", "%3$s%2$s(%1$s)"))
                .as((left, sign, right, layout) -> layout.formatted(left, sign, right)),
        0,
        5);
  }

  private static Arbitrary<String> variable() {
    return Arbitraries.of("x", "z", "f", "g", "log(x)", "I(-z^2/(x+1))", "factor(x)", "`z`");
  }
}
