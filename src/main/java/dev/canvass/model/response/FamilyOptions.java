package dev.canvass.model.response;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.Truth;
import dev.canvass.family.AdditiveFamily;
import dev.canvass.family.Family;
import dev.canvass.family.Parameter;
import dev.canvass.family.Support;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A response's family, and how its values are read from a table.
 *
 * @param trials each row's units, if a row is not one unit
 * @param success the label that counts as 1, if the column holds labels
 * @param failure the other label, once the sample has shown it
 */
public record FamilyOptions(
    Family family, @Nullable Trials trials, @Nullable String success, @Nullable String failure) {
  /** Beyond this, doubles no longer hold the likelihood to the precision that sampling needs. */
  private static final double LARGEST = 1e12;

  public FamilyOptions {
    if ((trials != null && !takesTrials(family)) || (success != null && !isYesOrNo(family))) {
      throw new InputException(
          "%s applies to the binomial family alone, and not to the %s. Remove it.%s"
              .formatted(
                  trials != null ? "trials" : "success",
                  family.name(),
                  trials != null
                      ? " An exposure goes in the formula, as offset(log(exposure))."
                      : ""));
    }
    if (family.parameters().stream().map(Parameter::name).distinct().count()
        < family.parameters().size()) {
      throw new InputException(
          "Two parameters of the %s family have the same name. Rename one."
              .formatted(family.name()));
    }
    if (trials != null && success != null) {
      throw new InputException(
          "success names a label of single units, and trials makes the response a count of"
              + " successes. Remove one of the two.");
    }
  }

  /** Whether a row can count the successes among several units. */
  public static boolean takesTrials(Family family) {
    return isYesOrNo(family) && family instanceof AdditiveFamily;
  }

  private static boolean isYesOrNo(Family family) {
    return family.support().equals(Support.YES_OR_NO);
  }

  public static FamilyOptions of(Family family) {
    return new FamilyOptions(family, null, null, null);
  }

  /** With the labels as the sample's column writes them. The commonest other one is the failure. */
  FamilyOptions settled(Column column) {
    if (success == null) {
      return this;
    }
    Map<String, Long> labels =
        IntStream.range(0, column.rows())
            .filter(row -> !column.isMissing(row))
            .mapToObj(column::text)
            .collect(
                Collectors.groupingBy(label -> label, LinkedHashMap::new, Collectors.counting()));
    List<String> all = List.copyOf(labels.keySet());
    String yes = spelling(success, column, all);
    if (!all.isEmpty() && !all.contains(yes)) {
      throw new InputException(
          "success is \"%s\", a label that the sample's column \"%s\" does not have. %s"
              .formatted(success, column.name(), Spelling.suggest(success, all)));
    }
    labels.remove(yes);
    return new FamilyOptions(
        family,
        null,
        yes,
        labels.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(null));
  }

  /** Each row's value. It is NaN where that is missing, or the row has no trials. */
  public double[] counts(Table table, String name) {
    Column column = table.column(name);
    if (success != null) {
      return successes(column, success);
    }
    if (!family.support().whole()) {
      return withinSupport(column);
    }
    if (isYesOrNo(family) && trials == null && !column.isLogical() && !column.looksNumeric()) {
      column.refuse(
          row -> !column.isMissing(row),
          row ->
              "is a label, and nothing says which label is the success. Name it under the response's table, as in success = %s."
                  .formatted(Spelling.quote(column.text(row))));
    }
    double[] y = whole(column.numbers(), column::refuse, "a count");
    double[] n = trials(table);
    if (trials != null) {
      trials.requireBeside(table, name, y);
    }
    column.refuse(
        row -> y[row] > family.support().most(n[row]),
        row ->
            !isYesOrNo(family)
                ? outsideSupport()
                : trials != null
                    ? "is more successes than the row's %s trials in \"%s\". Correct one of the two."
                        .formatted(Numbers.format(n[row]), trials.label())
                    : "is more successes than the one trial that a row is. If rows are counts, set"
                        + " trials to the column of their trials. If these are codes, set success"
                        + " to the one for yes, and leave a cell empty where the answer is"
                        + " unknown.");
    Arrays.setAll(y, row -> n[row] == 0 ? Double.NaN : y[row]);
    return y;
  }

  /** Each row's units. */
  public double[] trials(Table table) {
    Trials given = trials;
    return given == null
        ? Vectors.ones(table.rows())
        : whole(
            given.values(table),
            (offends, text) -> given.refuse(table, offends, text),
            "a number of trials");
  }

  /** For people. */
  String describe() {
    return family.name()
        + (trials == null ? "" : ", out of " + trials.label())
        + (success == null ? "" : ", with " + Spelling.quote(success) + " as 1");
  }

  private double[] withinSupport(Column column) {
    double[] y = column.numbers();
    Support support = family.support();
    column.refuse(
        row -> y[row] <= support.lower() || y[row] >= support.upper(), row -> outsideSupport());
    return y;
  }

  private String outsideSupport() {
    Support support = family.support();
    return "is outside the values of the %s family, which %s %s and %s. Correct it, or choose another family."
        .formatted(
            family.name(),
            support.whole() ? "are the whole numbers between" : "lie strictly between",
            Numbers.format(support.lower()),
            Numbers.format(support.upper()));
  }

  private double[] successes(Column column, String yes) {
    double[] y = new double[column.rows()];
    Arrays.setAll(
        y, row -> column.isMissing(row) ? Double.NaN : column.text(row).equals(yes) ? 1 : 0);
    column.refuse(
        row -> y[row] == 0 && !column.text(row).equals(failure),
        row ->
            "is a third label, beside \"%s\" and \"%s\". Write it as one of those, or leave the cell empty if the answer is unknown."
                .formatted(yes, failure));
    return y;
  }

  /** A label may be given as its code, or as another word for TRUE. */
  private static String spelling(String label, Column column, List<String> labels) {
    String plain = Labels.canonical(Labels.tidy(label));
    if (labels.contains(plain) || labels.isEmpty()) {
      return plain;
    }
    return column.labelOfCode(plain).orElseGet(() -> Truth.respelt(List.of(plain), labels).get(0));
  }

  private static double[] whole(
      double[] values, BiConsumer<IntPredicate, IntFunction<String>> refusal, String what) {
    refusal.accept(
        row -> values[row] < 0 || values[row] > Math.floor(values[row]),
        row ->
            "is %s, and %s is a whole number from 0. %s"
                .formatted(
                    values[row] < 0 ? "negative" : "fractional",
                    what,
                    values[row] < 0
                        ? "Correct it, or leave the cell empty if it is missing."
                        : "Give the count itself, and not a rate, a share or a weighted sum."));
    refusal.accept(
        row -> values[row] > LARGEST,
        row -> "is over the limit of 1e12 for %s. Correct it.".formatted(what));
    return values;
  }
}
