package dev.canvass.formula;

import dev.canvass.formula.Formula.Bar;
import dev.canvass.formula.variable.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** Expands a formula's operators into terms, as R's {@code terms()} does. */
final class FormulaParser {
  static final int MOST_TERMS = 1000;
  private static final String RIDGE = "ridge";

  private final String text;
  private final Tokens tokens;
  private final ExpressionParser expressions;
  private final List<Bar> random = new ArrayList<>();
  private final List<DoubleBar> doubleBars = new ArrayList<>();
  private final Set<Expression> offsets = new LinkedHashSet<>();

  /** Where each dot stands in the text. Until the data are known, a dot has no terms. */
  final List<Integer> dots = new ArrayList<>();

  /** The columns that the right side names, those that it removes included. */
  final Set<String> named = new LinkedHashSet<>();

  /** Where each variable of the fixed terms stands. */
  final List<Rewriting.Mention> mentions = new ArrayList<>();

  final List<Rewriting.WrittenBar> writtenBars = new ArrayList<>();

  /** Where the left side ends in the text. */
  int leftEnd;

  private boolean beforeBar;

  FormulaParser(String text) {
    this.text = text;
    this.tokens = new Tokens(text);
    this.expressions = new ExpressionParser(tokens);
  }

  Formula formula() {
    LeftSideParser.Parsed side = new LeftSideParser(text, tokens, expressions).parse();
    List<Expression> left = side.responses();
    leftEnd = tokens.end();
    tokens.expect("~");
    Terms fixed = new Side().terms(true);
    tokens.expectEnd();
    Formula formula =
        new Formula(
            text,
            left,
            side.trials(),
            fixed,
            new Terms(false, offsets.stream().map(List::of).toList()),
            List.copyOf(random),
            List.copyOf(doubleBars));
    if (Set.copyOf(formula.responses()).size() < left.size()) {
      throw tokens.problem("a response is named twice. Remove one.");
    }
    for (Expression response : left) {
      if (response.columns().allMatch(formula.covariates()::contains)) {
        throw tokens.problem(
            "\"%s\" is on both sides. Remove one.".formatted(Formula.column(response)));
      }
    }
    return formula;
  }

  SpreadFormula spread() {
    if (!tokens.take("~")) {
      throw tokens.problem("a spread has no left side. Write it as ~ x + (1 | area).");
    }
    Terms terms = new Side().terms(true);
    tokens.expectEnd();
    if (!terms.intercept() || !offsets.isEmpty() || !dots.isEmpty()) {
      throw tokens.problem(
          "a spread keeps its intercept, which is Sigma, and has no offset or dot. Name its"
              + " covariates.");
    }
    if (random.size() > 1 || random.stream().anyMatch(bar -> !bar.terms().terms().isEmpty())) {
      throw tokens.problem(
          "a spread can have one random term, without slopes. Write (1 | area), or (1 |"
              + " region:area).");
    }
    return new SpreadFormula(text, terms, random.isEmpty() ? List.of() : random.get(0).grouping());
  }

  /** This parser once it has read the text. */
  FormulaParser parsed() {
    formula();
    return this;
  }

  private void randomTerm() {
    tokens.expect("(");
    int start = tokens.end() - 1;
    int dotsBefore = dots.size();
    beforeBar = true;
    Terms terms = new Side().terms(false);
    beforeBar = false;
    String left = text.substring(start + 1, tokens.end()).strip();
    List<List<String>> groupings = new ArrayList<>();
    if (dots.size() > dotsBefore) {
      throw tokens.problem("the dot cannot stand before a bar. Name the slopes.");
    }
    if (terms.isEmpty()) {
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
        grouping.add(groupingColumn());
      } while (tokens.take(":"));
      // lme4 names the inner factor first: a/b gives the groups a and b:a.
      grouping.addAll(outer);
      outer = List.copyOf(grouping);
      groupings.add(outer);
      if (uncorrelated) {
        DoubleBar bar = new DoubleBar(terms, outer, random.size());
        doubleBars.add(bar);
        random.addAll(bar.parts());
      } else {
        random.add(new Bar(terms, outer));
      }
    } while (tokens.take("/"));
    tokens.expect(")");
    writtenBars.add(
        new Rewriting.WrittenBar(start, tokens.end(), left, uncorrelated ? "||" : "|", groupings));
  }

  /** Its cells are labels, so factor() around it changes nothing. */
  private String groupingColumn() {
    if (!tokens.atCall("factor") && !tokens.atCall("as.factor")) {
      return tokens.name();
    }
    tokens.name();
    tokens.expect("(");
    String name = tokens.name();
    tokens.expect(")");
    return name;
  }

  /** One list of terms. A term is the set of its variables, numbered by first appearance. */
  private final class Side {
    private final List<Expression> variables = new ArrayList<>();
    private final List<Set<BitSet>> ridges = new ArrayList<>();
    private boolean intercept = true;

    Terms terms(boolean mayHoldRandomTerms) {
      List<BitSet> sorted =
          sum(true, mayHoldRandomTerms).stream()
              .sorted(Comparator.comparingInt(BitSet::cardinality))
              .toList();
      return new Terms(
          intercept,
          sorted.stream().map(term -> term.stream().mapToObj(variables::get).toList()).toList(),
          ridges.stream()
              .map(
                  ridge ->
                      ridge.stream()
                          .map(sorted::indexOf)
                          .filter(place -> place >= 0)
                          .sorted()
                          .toList())
              .filter(ridge -> !ridge.isEmpty())
              .toList(),
          OptionalInt.empty());
    }

    /** The terms inside ridge(), less any that the formula has named before. */
    private Set<BitSet> ridge(Set<BitSet> earlier) {
      tokens.name();
      tokens.expect("(");
      Set<BitSet> terms = tokens.nested(() -> sum(false, false));
      tokens.expect(")");
      if (terms.removeAll(earlier) && terms.isEmpty() && dots.isEmpty()) {
        throw tokens.problem(
            "all the terms in a ridge() are named before it too, so none would be shrunk. Name them"
                + " once.");
      }
      ridges.add(terms);
      return terms;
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
        } else if (mayHoldRandomTerms && adding && tokens.atCall(RIDGE)) {
          terms = union(terms, ridge(terms));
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
      if ((base.size() < 2 && dots.isEmpty()) || order < 1 || order != Math.rint(order)) {
        throw tokens.problem("^ crosses terms, as in (a + b)^2. For a square write I(x^2).");
      }
      Set<BitSet> terms = base;
      for (int i = 1; i < Math.min(order, base.size()); i++) {
        terms = union(terms, products(terms, base));
      }
      return terms;
    }

    private Set<BitSet> operand() {
      if (tokens.takeWord(Set.of(".")).isPresent()) {
        dots.add(tokens.end() - 1);
        return new LinkedHashSet<>();
      }
      if (tokens.atCall(RIDGE)) {
        throw tokens.problem(
            "ridge() can only be added to the right side with +. Cross terms inside it.");
      }
      boolean comparison = tokens.opensOn(Expression.Operation.COMPARISONS);
      if (!tokens.take("(")) {
        int start = tokens.end();
        Expression variable = expressions.variable();
        if (!beforeBar) {
          mentions.add(new Rewriting.Mention(variable, start, tokens.end()));
        }
        return single(variable);
      }
      Set<BitSet> terms =
          tokens.nested(() -> comparison ? single(expressions.expression()) : sum(false, false));
      tokens.expect(")");
      return terms;
    }

    private Set<BitSet> single(Expression variable) {
      variable.columns().forEach(named::add);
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
