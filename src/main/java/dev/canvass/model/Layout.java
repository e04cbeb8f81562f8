package dev.canvass.model;

import dev.canvass.family.Family;
import dev.canvass.family.Parameter;
import dev.canvass.input.InputException;
import dev.canvass.model.term.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The model's labels, and the order of its vectors.
 *
 * <p>An <em>outcome</em> is one response on one occasion. A <em>period</em> is an occasion with
 * coefficients of its own, or all occasions where they share them. An <em>equation</em> is one
 * linear predictor in one period: each response's first predictor, and then any further ones of the
 * families. Coefficients run by equation and then by fixed column, and a level's effects by
 * equation and then by its term's column. A <em>block</em> is the normal outcomes that have one
 * Sigma.
 *
 * <p>A <em>design</em> has the fixed columns, then each term's, then the offset if there is one,
 * and then the spread's.
 *
 * @param families that of each response without a normal residual, by the response's place
 * @param predictors those of one period, as {@link Predictor#all} gives them
 * @param learntResponses those whose Box-Cox lambda is sampled
 * @param ridges the groups of fixed columns that have a sampled prior variance
 * @param areaLevel whether the responses are direct estimates with known errors, and so have no
 *     Sigma
 * @param occasions their labels in order; one empty label if the survey has no occasions
 * @param perOccasion whether each occasion has equations of its own
 */
public record Layout(
    List<String> responses,
    Map<Integer, Family> families,
    List<Predictor> predictors,
    List<Integer> learntResponses,
    boolean areaLevel,
    List<String> occasions,
    List<String> fixedColumns,
    List<RidgeGroup> ridges,
    List<Term> terms,
    boolean hasOffset,
    boolean panel,
    boolean perOccasion,
    SpreadLabels spread,
    Written written) {
  public static final String INTERCEPT = "(Intercept)";
  public static final int NONE = -1;

  /**
   * One of a response's linear predictors.
   *
   * @param index its place among them
   * @param label the response's name, which for a further predictor continues as in {@code
   *     income_shape}
   */
  public record Predictor(int response, int index, String label) {
    /** Each response's first, and then the families' further ones. */
    public static List<Predictor> all(List<String> responses, Map<Integer, Family> families) {
      List<Predictor> all = new ArrayList<>();
      responses.forEach(name -> all.add(new Predictor(all.size(), 0, name)));
      new TreeMap<>(families)
          .forEach(
              (response, family) -> {
                List<String> further = family.furtherPredictors();
                for (int k = 0; k < further.size(); k++) {
                  all.add(
                      new Predictor(
                          response, k + 1, responses.get(response) + "_" + further.get(k)));
                }
              });
      if (all.stream().map(Predictor::label).distinct().count() < all.size()) {
        throw new InputException(
            "Two of these predictors have the same name: %s. Rename the response, or the family's predictor."
                .formatted(String.join(", ", all.stream().map(Predictor::label).toList())));
      }
      return List.copyOf(all);
    }
  }

  /**
   * Columns whose standardised coefficients share a prior sd, which is half-t(2, priorScale).
   *
   * @param columns their places among the fixed columns, or among the spread's
   * @param label what stands for the group in the name of its sd, as in {@code ridge_sd[y,1]}
   * @param standardised whether the columns are on a common scale already, and not to be divided by
   *     their sds
   */
  public record RidgeGroup(
      List<Integer> columns, String label, double priorScale, boolean standardised) {
    /** The groups that a formula has in ridge(). They are numbered from 1, and have the scale 1. */
    public static List<RidgeGroup> written(List<List<Integer>> groups) {
      return IntStream.range(0, groups.size())
          .mapToObj(group -> new RidgeGroup(groups.get(group), String.valueOf(group + 1), 1, false))
          .toList();
    }

    /** The change in a column that its coefficient's prior refers to, given all columns' sds. */
    public double unitOf(int column, double[] sds) {
      return standardised ? 1 : sds[column];
    }
  }

  /**
   * How many of the fixed columns, the terms and the spread's columns, from the first, an adaptive
   * fit has not added.
   */
  public record Written(int fixedColumns, int terms, int spreadColumns) {}

  /** A random term's name, those of its columns of Z, and how its levels depend on each other. */
  public record Term(String name, List<String> columns, Structure.Dependence structure) {}

  /**
   * The names of the {@link Spread}'s covariates.
   *
   * @param ridges the groups of those that have a sampled prior variance
   * @param grouping the name of the levels that have a variance each, or empty
   */
  public record SpreadLabels(List<String> columns, List<RidgeGroup> ridges, String grouping) {
    public static final SpreadLabels NONE = new SpreadLabels(List.of(), List.of(), "");

    public boolean hasLevels() {
      return !grouping.isEmpty();
    }
  }

  public int outcomes() {
    return responses.size() * occasions.size();
  }

  public int outcome(int occasion, int response) {
    return occasion * responses.size() + response;
  }

  public int occasionOf(int outcome) {
    return outcome / responses.size();
  }

  public int responseOf(int outcome) {
    return outcome % responses.size();
  }

  public int periods() {
    return perOccasion ? occasions.size() : 1;
  }

  public int periodOf(int occasion) {
    return perOccasion ? occasion : 0;
  }

  public int equationsPerPeriod() {
    return predictors.size();
  }

  /**
   * Whether a response's likelihood is normal or concave in its only predictor, so that effects can
   * be integrated out of it.
   */
  public boolean isIntegrable(int response) {
    Family family = families.get(response);
    return family == null || (family.isConcave() && family.furtherPredictors().isEmpty());
  }

  public boolean hasFurtherPredictors() {
    return equationsPerPeriod() > responses.size();
  }

  public int equations() {
    return periods() * equationsPerPeriod();
  }

  /** That of an outcome's first predictor. */
  public int equationOf(int outcome) {
    return periodOf(occasionOf(outcome)) * equationsPerPeriod() + responseOf(outcome);
  }

  /** The equations of all an outcome's predictors, from the first. */
  public int[] equationsOf(int outcome) {
    int first = periodOf(occasionOf(outcome)) * equationsPerPeriod();
    return IntStream.range(first, first + equationsPerPeriod())
        .filter(equation -> responseOfEquation(equation) == responseOf(outcome))
        .toArray();
  }

  /** The equations of the responses' first predictors, in order. */
  public int[] firstEquations() {
    return IntStream.range(0, equations()).filter(this::isFirstPredictor).toArray();
  }

  public boolean isFirstPredictor(int equation) {
    return predictorOf(equation).index == 0;
  }

  public int periodOfEquation(int equation) {
    return equation / equationsPerPeriod();
  }

  public int responseOfEquation(int equation) {
    return predictorOf(equation).response;
  }

  /** The first outcome that an equation predicts. */
  public int outcomeOf(int equation) {
    return outcome(periodOfEquation(equation), responseOfEquation(equation));
  }

  public Predictor predictorOf(int equation) {
    return predictors.get(equation % predictors.size());
  }

  public int coefficients() {
    return equations() * fixedColumns.size();
  }

  public int coefficient(int equation, int column) {
    return equation * fixedColumns.size() + column;
  }

  /** A term's columns. */
  public int width(int term) {
    return terms.get(term).columns().size();
  }

  /** The place among the fixed columns of one of a term's, or {@link #NONE}. */
  public int fixedTwin(int term, int column) {
    return fixedColumns.indexOf(terms.get(term).columns().get(column));
  }

  /** The length of one level's vector of effects. */
  public int effects(int term) {
    return equations() * width(term);
  }

  public int effect(int term, int equation, int column) {
    return equation * width(term) + column;
  }

  /**
   * Where a term's columns start in a design. Those of the term after the last are the offset's.
   */
  public int firstColumn(int term) {
    int first = fixedColumns.size();
    for (int earlier = 0; earlier < term; earlier++) {
      first += width(earlier);
    }
    return first;
  }

  /** Where one of the spread's covariates lies in a design. */
  public int spreadColumn(int column) {
    return firstColumn(terms.size()) + (hasOffset ? 1 : 0) + column;
  }

  /** Whether a column of a design comes from the model as it is written. */
  public boolean isWritten(int column) {
    return column < written.fixedColumns
        || (column >= fixedColumns.size() && column < firstColumn(written.terms))
        || (column >= firstColumn(terms.size()) && column < spreadColumn(written.spreadColumns));
  }

  /** The names of a design's columns. */
  public List<String> designColumns() {
    List<String> names = new ArrayList<>(fixedColumns);
    terms.forEach(term -> names.addAll(term.columns()));
    if (hasOffset) {
      names.add("offset()");
    }
    names.addAll(spread.columns());
    return names;
  }

  /** Whether a response is its predictor plus a normal residual, and does not follow a family. */
  public boolean hasResidual(int response) {
    return !families.containsKey(response);
  }

  /**
   * Whether every response has a residual, so that the likelihood is quadratic in the predictors.
   */
  public boolean isGaussian() {
    return families.isEmpty();
  }

  /** How many responses share a Sigma. */
  public int normalResponses() {
    return areaLevel ? 0 : responses.size() - families.size();
  }

  public boolean isStructured() {
    return terms.stream().anyMatch(term -> term.structure() != Structure.Dependence.INDEPENDENT);
  }

  public boolean hasRidges() {
    return !ridges.isEmpty() || !spread.ridges().isEmpty();
  }

  /** The terms that have a rho. */
  public int[] autoregressiveTerms() {
    return IntStream.range(0, terms.size())
        .filter(term -> terms.get(term).structure() == Structure.Dependence.AR1)
        .toArray();
  }

  /** The parameters of an equation's family. They belong to its first predictor. */
  public List<Parameter> familyParameters(int equation) {
    Family family = families.get(responseOfEquation(equation));
    return family == null || !isFirstPredictor(equation) ? List.of() : family.parameters();
  }

  /** The equations that have a family's parameter of this name. */
  public int[] equationsWith(String parameter) {
    return IntStream.range(0, equations())
        .filter(
            equation ->
                familyParameters(equation).stream().anyMatch(own -> own.name().equals(parameter)))
        .toArray();
  }

  /** The most outcomes that one unit has. */
  public int mostItems() {
    return panel ? outcomes() : responses.size();
  }

  public int blocks() {
    return normalResponses() == 0 ? 0 : panel ? 1 : periods();
  }

  public int blockSize() {
    return normalResponses() * (panel ? occasions.size() : 1);
  }

  public int blockOf(int occasion) {
    return panel ? 0 : periodOf(occasion);
  }

  /** The first of the equations that a Sigma may tie to this one. */
  public int firstOfBlock(int equation) {
    return panel ? 0 : periodOfEquation(equation) * equationsPerPeriod();
  }

  /** The outcomes of a block's rows. Where occasions share the block, they are the first one's. */
  public int[] outcomesOfBlock(int block) {
    int span = mostItems();
    return IntStream.range(block * span, (block + 1) * span)
        .filter(outcome -> componentOf(outcome) != NONE)
        .toArray();
  }

  /** An outcome's row of its Sigma, or {@link #NONE} if it has none. */
  public int componentOf(int outcome) {
    int response = responseOf(outcome);
    int component = panel ? occasionOf(outcome) * normalResponses() : 0;
    for (int earlier = 0; earlier < response; earlier++) {
      component += hasResidual(earlier) ? 1 : 0;
    }
    return areaLevel || !hasResidual(response) ? NONE : component;
  }

  /** " on occasion 1978" for messages, or nothing where the survey has no occasions. */
  public String during(int occasion) {
    String label = occasions.get(occasion);
    return label.isEmpty() ? "" : " on occasion " + label;
  }

  /** Such as {@code workup:1978}. */
  public String outcomeLabel(int outcome) {
    return onOccasion(responses.get(responseOf(outcome)), occasionOf(outcome));
  }

  public String equationLabel(int equation) {
    String predictor = predictorOf(equation).label;
    return perOccasion ? onOccasion(predictor, periodOfEquation(equation)) : predictor;
  }

  /** One for each period. It is empty where the occasions share their coefficients. */
  public List<String> periodLabels() {
    return perOccasion ? occasions : List.of("");
  }

  private String onOccasion(String name, int occasion) {
    return occasions.get(occasion).isEmpty() ? name : name + ":" + occasions.get(occasion);
  }

  /** The labels of the rows of one block's Sigma. */
  public List<String> componentLabels(int block) {
    return Arrays.stream(outcomesOfBlock(block))
        .mapToObj(i -> panel ? outcomeLabel(i) : equationLabel(equationOf(i)))
        .toList();
  }

  /** The labels of Delta's rows. They name the column unless the intercept is the only one. */
  public List<String> effectLabels(int term) {
    List<String> columns = terms.get(term).columns();
    boolean plain = columns.equals(List.of(INTERCEPT));
    return IntStream.range(0, equations())
        .boxed()
        .flatMap(
            equation ->
                columns.stream()
                    .map(column -> equationLabel(equation) + (plain ? "" : ":" + column)))
        .toList();
  }

  /** A word such as "Delta", with the term's name after it where there are several. */
  public String qualified(String word, int term) {
    return terms.size() == 1 ? word : word + " " + terms.get(term).name();
  }
}
