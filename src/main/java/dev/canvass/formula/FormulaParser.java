package dev.canvass.formula;

import dev.canvass.formula.Formula.Bar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Expands a formula's operators into terms, as R's {@code terms()} does. */
final class FormulaParser {
  static final int MOST_TERMS = 1000;

  private final String text;
  private final Tokens tokens;
  private final ExpressionParser expressions;
  private final List<Bar> random = new ArrayList<>();
  private final Set<Variable> offsets = new LinkedHashSet<>();

  FormulaParser(String text) {
    this.text = text;
    this.tokens = new Tokens(text);
    this.expressions = new ExpressionParser(tokens);
  }

  Formula formula() {
    List<String> responses = responses();
    tokens.expect("~");
    Terms fixed = new Side().terms(true);
    tokens.expectEnd();
    Formula formula =
        new Formula(text, responses, fixed, new Offset(List.copyOf(offsets)), List.copyOf(random));
    for (String response : responses) {
      if (formula.covariates().contains(response)) {
        throw tokens.problem("\"%s\" is on both sides. Remove one.".formatted(response));
      }
    }
    return formula;
  }

  private List<String> responses() {
    if (!tokens.atCall()) {
      return List.of(tokens.name());
    }
    Set<String> names = new LinkedHashSet<>();
    boolean bound = tokens.name().equals("cbind");
    tokens.expect("(");
    do {
      if (!bound || tokens.atCall()) {
        throw tokens.problem(
            "the left side must be a column or cbind() of columns. Transform a response under"
                + " [response.NAME] in a model file, or in the data.");
      }
      if (!names.add(tokens.name())) {
        throw tokens.problem("a response is named twice. Remove one.");
      }
    } while (tokens.take(","));
    tokens.expect(")");
    return List.copyOf(names);
  }

  private void randomTerm() {
    tokens.expect("(");
    Terms terms = new Side().terms(false);
    if (!terms.intercept() && terms.terms().isEmpty()) {
      throw tokens.problem("there is no term before the bar. Write (1 | group).");
    }
    boolean uncorrelated = tokens.take("||");
    if (!uncorrelated) {
      tokens.expect("|");
    }
    List<String> outer = List.of();
    do {
      List<String> grouping = new ArrayList<>();
      do {
        grouping.add(tokens.name());
      } while (tokens.take(":"));
      // lme4 names the inner factor first: a/b gives the groups a and b:a.
      grouping.addAll(outer);
      outer = List.copyOf(grouping);
      for (Terms part : uncorrelated ? split(terms) : List.of(terms)) {
        random.add(new Bar(part, outer));
      }
    } while (tokens.take("/"));
    tokens.expect(")");
  }

  private static List<Terms> split(Terms terms) {
    List<Terms> parts = new ArrayList<>();
    if (terms.intercept()) {
      parts.add(new Terms(true, List.of()));
    }
    terms.terms().forEach(term -> parts.add(new Terms(false, List.of(term))));
    return parts;
  }

  /** One list of terms. A term is the set of its variables, numbered by first appearance. */
  private final class Side {
    private final List<Variable> variables = new ArrayList<>();
    private boolean intercept = true;

    Terms terms(boolean mayHoldRandomTerms) {
      List<List<Variable>> terms =
          sum(true, mayHoldRandomTerms).stream()
              .sorted(Comparator.comparingInt(BitSet::cardinality))
              .map(term -> term.stream().mapToObj(variables::get).toList())
              .toList();
      return new Terms(intercept, terms);
    }

    private Set<BitSet> sum(boolean outermost, boolean mayHoldRandomTerms) {
      Set<BitSet> terms = new LinkedHashSet<>();
      boolean adding = !tokens.take("-");
      do {
        if (tokens.atRandomTerm()) {
          if (!mayHoldRandomTerms || !adding) {
            throw tokens.problem("(terms | group) can only be added to the right side with +.");
          }
          randomTerm();
        } else if (mayHoldRandomTerms && adding && tokens.atCall("offset")) {
          offsets.add(expressions.offset());
        } else if (outermost && tokens.atNumber()) {
          intercept = interceptWanted() == adding;
        } else if (adding) {
          terms = union(terms, crossing());
        } else {
          terms.removeAll(crossing());
        }
        adding = tokens.take("+");
      } while (adding || tokens.take("-"));
      return terms;
    }

    private boolean interceptWanted() {
      double number = tokens.number();
      if (number != 0 && number != 1) {
        throw tokens.problem("only 0 and 1 may stand as terms. Put arithmetic inside I().");
      }
      return number == 1;
    }

    private Set<BitSet> crossing() {
      Set<BitSet> terms = interaction();
      while (true) {
        if (tokens.take("*")) {
          Set<BitSet> right = interaction();
          terms = union(union(terms, right), products(terms, right));
        } else if (tokens.take("/")) {
          BitSet all = new BitSet();
          terms.forEach(all::or);
          terms = union(terms, products(Set.of(all), interaction()));
        } else {
          return terms;
        }
      }
    }

    private Set<BitSet> interaction() {
      Set<BitSet> terms = power();
      while (tokens.take(":")) {
        terms = products(terms, power());
      }
      return terms;
    }

    private Set<BitSet> power() {
      Set<BitSet> base = operand();
      if (!tokens.take("^")) {
        return base;
      }
      double order = tokens.number();
      if (base.size() < 2 || order < 1 || order != Math.rint(order)) {
        throw tokens.problem("^ crosses terms, as in (a + b)^2. For a square write I(x^2).");
      }
      Set<BitSet> terms = base;
      for (int i = 1; i < Math.min(order, base.size()); i++) {
        terms = union(terms, products(terms, base));
      }
      return terms;
    }

    private Set<BitSet> operand() {
      if (tokens.take("(")) {
        Set<BitSet> terms = tokens.nested(() -> sum(false, false));
        tokens.expect(")");
        return terms;
      }
      Variable variable = expressions.variable();
      if (!variables.contains(variable)) {
        variables.add(variable);
      }
      BitSet term = new BitSet();
      term.set(variables.indexOf(variable));
      return new LinkedHashSet<>(List.of(term));
    }

    private Set<BitSet> products(Set<BitSet> left, Set<BitSet> right) {
      Set<BitSet> products = new LinkedHashSet<>();
      for (BitSet a : left) {
        for (BitSet b : right) {
          BitSet product = (BitSet) a.clone();
          product.or(b);
          products.add(product);
        }
        requireFew(products);
      }
      return products;
    }

    private Set<BitSet> union(Set<BitSet> left, Set<BitSet> right) {
      Set<BitSet> union = new LinkedHashSet<>(left);
      union.addAll(right);
      requireFew(union);
      return union;
    }

    private void requireFew(Set<BitSet> terms) {
      if (terms.size() > MOST_TERMS) {
        throw tokens.problem("it has over %d terms. Cross fewer variables.".formatted(MOST_TERMS));
      }
    }
  }
}
