package dev.canvass.check.finding;

import dev.canvass.data.table.Numbers;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.term.Structure;
import dev.canvass.spec.Edit;
import dev.canvass.spec.ResponseKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the edits of a fit's model that the checks advise. */
public record Advice(Roles roles) {
  /** To three significant digits. */
  public static String number(double value) {
    return Double.isFinite(value) ? Numbers.significant(value, 3) : Numbers.format(value);
  }

  public static String percent(double share) {
    return number(100 * share) + "%";
  }

  public Remedy slopes(List<String> grouping, List<String> variables) {
    return new Remedy(
        "slopes " + grouping,
        variables,
        slopes ->
            Recommendation.of(
                new Edit.SetFormula(Rewriting.withSlopes(roles.formula(), grouping, slopes))),
        false);
  }

  public Remedy replacing(Expression variable, String other) {
    return Remedy.of("", new Edit.SetFormula(Rewriting.replacing(roles.formula(), variable, other)))
        .needingUnits();
  }

  /**
   * Adds a term to the formula. {@code first} says what the user must do before, and may be empty.
   */
  public Remedy adding(String first, String term) {
    return Remedy.of(first, withTerm(term));
  }

  /** A structure for a grouping's terms, after a random intercept if it has none. */
  public Remedy structure(List<String> grouping, Structure.Dependence structure, Edit... further) {
    List<Edit> edits = new ArrayList<>();
    if (roles.formula().written().stream().noneMatch(bar -> bar.groupsBy(grouping))) {
      edits.add(withTerm("(1 | " + Rewriting.grouping(grouping) + ")"));
    }
    edits.add(new Edit.SetStructure(String.join(":", grouping), structure));
    edits.addAll(List.of(further));
    return Remedy.of("", edits.toArray(Edit[]::new));
  }

  public Remedy spreadWith(String variable) {
    return spread(variable);
  }

  public Remedy spreadBy(List<String> grouping) {
    String term = "(1 | " + Rewriting.grouping(grouping) + ")";
    return roles.spread().grouping().isEmpty()
        ? spread(term)
        : Remedy.of(
            "A spread has one random term. Try %s in its place, or as a factor if it has few levels and all are sampled. Keep the fit that canvass compare favours."
                .formatted(term));
  }

  public Remedy response(String name, ResponseKey key) {
    return Remedy.of("", new Edit.SetResponse(name, List.of(key))).needingUnits();
  }

  /** Sets bounds or a step, and has the bounds censor if they truncated. */
  public Remedy recording(String first, ResponseScale scale, ResponseKey key) {
    List<ResponseKey> keys =
        scale.truncated() ? List.of(key, new ResponseKey.Censoring()) : List.of(key);
    return Remedy.of(first, new Edit.SetResponse(scale.name(), keys)).needingUnits();
  }

  /** Sets a transformation, in the place of any that the formula or the response's keys have. */
  public Remedy transform(ResponseScale scale, List<ResponseKey> given) {
    Expression written =
        roles.formula().left().get(roles.formula().responses().indexOf(scale.name()));
    List<ResponseKey> keys = new ArrayList<>(given);
    if (!(written instanceof Expression.Name)) {
      if (scale.shift() != 0 && given.stream().noneMatch(ResponseKey.Shift.class::isInstance)) {
        keys.add(new ResponseKey.Shift(scale.shift()));
      }
      return Remedy.of(
              "",
              new Edit.UnwrapResponse(scale.name(), written),
              new Edit.SetResponse(scale.name(), keys))
          .needingUnits();
    }
    boolean hasLambda =
        scale.transformation() instanceof Transformation.Power
            || scale.transformation() instanceof Transformation.BoxCox;
    if (hasLambda && given.stream().noneMatch(ResponseKey.Lambda.class::isInstance)) {
      keys.add(new ResponseKey.NoLambda());
    }
    return Remedy.of("", new Edit.SetResponse(scale.name(), keys)).needingUnits();
  }

  /** A spread can have only one random term, so that of the worst failure is advised. */
  private Remedy spread(String part) {
    return new Remedy(
        "spread",
        List.of(part),
        parts -> {
          Map<Boolean, List<String>> levels =
              parts.stream().collect(Collectors.partitioningBy(each -> each.startsWith("(1 | ")));
          String added =
              Stream.concat(
                      levels.getOrDefault(false, List.of()).stream(),
                      levels.getOrDefault(true, List.of()).stream().limit(1))
                  .collect(Collectors.joining(" + "));
          // An added term is not in the text.
          SpreadFormula written = SpreadFormula.parse(roles.spread().text());
          String start = written.isConstant() ? "~ " : written.text().strip() + " + ";
          return Recommendation.of(new Edit.SetSpread(start + added));
        },
        false);
  }

  private Edit withTerm(String term) {
    return new Edit.SetFormula(roles.formula().text().stripTrailing() + " + " + term);
  }
}
