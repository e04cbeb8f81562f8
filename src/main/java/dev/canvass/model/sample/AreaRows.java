package dev.canvass.model.sample;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Rewriting;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the rows of an area-level sample, each of which holds one area's direct estimates. */
public final class AreaRows {
  /**
   * The least standard error, as a share of the sd about the fixed terms. With a smaller one,
   * rounding would spoil the other areas' estimates.
   */
  private static final double LEAST_ERROR = 1e-5;

  private static final String OR_UNSAMPLED =
      "Or empty the estimate, so that the area is predicted from the others.";

  private AreaRows() {}

  /** Whether the model is area-level. Refuses settings and values that such a model cannot take. */
  static boolean check(Table table, Roles roles, List<ResponseSettings> settings) {
    List<String> names = roles.formula().responses();
    List<String> others =
        IntStream.range(0, names.size())
            .filter(r -> settings.get(r).error() == null)
            .mapToObj(names::get)
            .toList();
    if (others.size() == names.size()) {
      return false;
    }
    if (!others.isEmpty()) {
      throw new InputException(
          "Area-level responses cannot be combined with others, and there is no standard_error or variance for %s. Give each response one, or fit them apart."
              .formatted(Spelling.list(others)));
    }
    if (roles.panel() || !roles.spread().isConstant()) {
      throw new InputException(
          "%s cannot be combined with area-level responses, which have no Sigma. Remove it.%s"
              .formatted(
                  roles.panel() ? "panel = true" : "[spread]",
                  roles.panel() ? " The effects tie an area's occasions together." : ""));
    }
    roles.groupingColumns().forEach(name -> table.column(name).requireComplete());
    for (int r = 0; r < names.size(); r++) {
      requireUsable(table, roles, names.get(r), settings.get(r));
    }
    return true;
  }

  /** The columns that tell areas apart: the groupings and the factors, without the occasion. */
  public static List<String> keyColumns(SampleTable sample) {
    return sample
        .roles()
        .withoutOccasion(
            Stream.concat(sample.roles().groupingColumns().stream(), sample.factors().stream())
                .distinct()
                .toList());
  }

  /** Refuses an area that a table lists twice on one occasion. */
  public static void requireDistinct(
      SampleTable sample, Table table, int[] occasion, String remedy) {
    int[] area = Levels.of(keyColumns(sample), table).codes();
    Map<Integer, Integer> earlier = Ordering.repeats(Ordering.by(area, occasion), area, occasion);
    int[] repeats = earlier.keySet().stream().mapToInt(row -> row).toArray();
    if (repeats.length > 0) {
      throw table.problem(
          repeats[0],
          "an area is listed twice, here and in row %d. %s %s"
              .formatted(
                  table.rowNumber(earlier.values().iterator().next()),
                  areas(table, sample.roles(), repeats),
                  remedy));
    }
  }

  /**
   * Refuses an area that is listed twice, and warns if no term gives each direct estimate an effect
   * of its own.
   */
  static void checkEffects(SampleTable table, Consumer<String> warnings) {
    Roles roles = table.roles();
    List<String> keyColumns = keyColumns(table);
    requireDistinct(
        table,
        table.table(),
        table.sample().occasion(),
        "Remove one. If they are of different areas, groups or times, tell the model: add a random"
            + " term for the column that tells them apart, or make that column a factor or the"
            + " occasion.");
    int[] period = table.sample().periodOfRow();
    boolean ownEffects =
        table.sample().terms().stream()
            .anyMatch(
                term ->
                    IntStream.range(0, period.length)
                            .mapToObj(row -> List.of(term.level()[row], period[row]))
                            .distinct()
                            .count()
                        == period.length);
    if (!ownEffects) {
      warnings.accept(
          "No random term has a level for each direct estimate, so the model takes the rest of its formula to be exact, and its intervals may be far too short. Add (1 | %s)."
              .formatted(
                  Rewriting.grouping(
                      Stream.concat(
                              keyColumns.stream(),
                              Stream.ofNullable(roles.perOccasion() ? null : roles.occasion()))
                          .toList())));
    }
  }

  /**
   * The estimates that the model can use, as {@code [response][row]}. One whose error is zero
   * becomes NaN, so that its area is predicted from the others, unless it is a modelled estimate of
   * 0 or 1.
   */
  static double[][] usable(
      Table table,
      Roles roles,
      List<ResponseSettings> settings,
      List<ResponseScale> scales,
      Consumer<String> warnings) {
    double[][] y = new double[scales.size()][];
    for (int r = 0; r < y.length; r++) {
      ResponseScale scale = scales.get(r);
      SamplingError error = Objects.requireNonNull(scale.error());
      double[] own = scale.values(table);
      DoublePredicate isEnd = settings.get(r)::isModelledEnd;
      Arrays.setAll(own, row -> isEnd.test(own[row]) ? Math.rint(own[row]) : own[row]);
      int[] zeros =
          error.zeros(table, scale.name()).stream().filter(row -> !isEnd.test(own[row])).toArray();
      Arrays.stream(zeros).forEach(row -> own[row] = Double.NaN);
      y[r] = own;
      if (zeros.length == 0) {
        continue;
      }
      if (Arrays.stream(own).allMatch(Double::isNaN)) {
        throw table
            .column(error.column())
            .problem(
                zeros[0],
                "is zero, or zero but for rounding, as is every %s of \"%s\". Check the column."
                    .formatted(error.noun(), scale.name()));
      }
      warnings.accept(
          "Where the %1$s of \"%2$s\" is zero, or zero but for rounding, the area is predicted from the others. %3$s That suits an area of one sampled cluster. If many areas' units all answered alike, it leaves out the extreme estimates: give them a smoothed %1$s, or fit the units. If an area was counted in full, give it a tiny one, such as a 10,000th of the others'."
              .formatted(error.noun(), scale.name(), areas(table, roles, zeros)));
    }
    return y;
  }

  /** The {@link Sample#errors} of the fitted rows' estimates, both as {@code [response][row]}. */
  static double[][] errors(
      Table table,
      AllRows all,
      double[][] estimates,
      Roles roles,
      List<ResponseScale> scales,
      double[][] x,
      double[] offset,
      Consumer<String> warnings) {
    double[][] errors = new double[scales.size()][];
    for (int r = 0; r < errors.length; r++) {
      ResponseScale scale = scales.get(r);
      double[] y = estimates[r];
      double[] own = Vectors.pick(scale.standardErrors(all.table()), all.fitted());
      if (scale.hasEffectiveSizes()) {
        errors[r] = ofEffectiveSizes(table, roles, scale, y, own, x, offset);
        continue;
      }
      Arrays.setAll(
          own,
          row ->
              Double.isNaN(y[row]) ? Double.NaN : own[row] * Math.exp(scale.logJacobian(y[row])));
      int[] rows = IntStream.range(0, y.length).filter(row -> !Double.isNaN(y[row])).toArray();
      Orthogonaliser fixed = Orthogonaliser.of(Vectors.pick(x, rows));
      double least =
          LEAST_ERROR
              * Moments.sd(
                  fixed.residual(
                      Arrays.stream(rows)
                          .mapToDouble(
                              row ->
                                  scale.toLatent(y[row]) - (offset.length == 0 ? 0 : offset[row]))
                          .toArray()));
      int[] tiny = Arrays.stream(rows).filter(row -> own[row] < least).toArray();
      Arrays.stream(tiny).forEach(row -> own[row] = least);
      if (tiny.length > 0) {
        warnings.accept(
            "Some errors of \"%s\" are too small to compute with. They are raised to a 100,000th of the spread between areas, which still holds each estimate at its direct one. %s"
                .formatted(scale.name(), areas(table, roles, tiny)));
      }
      errors[r] = own;
    }
    return errors;
  }

  /** Returns 1 / sqrt(n) for each row that has an estimate, and NaN for the others. */
  private static double[] ofEffectiveSizes(
      Table table,
      Roles roles,
      ResponseScale scale,
      double[] y,
      double[] standardErrors,
      double[][] x,
      double[] offset) {
    int[] rows = IntStream.range(0, y.length).filter(row -> !Double.isNaN(y[row])).toArray();
    if (Arrays.stream(rows).allMatch(row -> y[row] == scale.lower() || y[row] == scale.upper())) {
      throw new InputException(
          "%s has no usable estimate of \"%s\" inside its range, so nothing tells the areas' sample sizes. Model the counts behind the estimates, with family = \"%s\"."
              .formatted(table.source(), scale.name(), scale.family().name()));
    }
    double[] sizes =
        EffectiveSizes.of(
            scale,
            Vectors.pick(y, rows),
            Vectors.pick(standardErrors, rows),
            Vectors.pick(
                Levels.of(roles.withoutOccasion(roles.groupingColumns()), table).codes(), rows),
            Vectors.pick(x, rows),
            offset.length == 0 ? new double[rows.length] : Vectors.pick(offset, rows));
    double[] errors = new double[y.length];
    Arrays.fill(errors, Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      errors[rows[i]] = 1 / Math.sqrt(sizes[i]);
    }
    return errors;
  }

  /** A sentence that names the areas of some rows. */
  public static String areas(Table table, Roles roles, int[] rows) {
    List<Column> columns =
        Stream.concat(roles.groupingColumns().stream(), Stream.ofNullable(roles.occasion()))
            .distinct()
            .map(table::column)
            .toList();
    List<String> labels =
        Arrays.stream(rows)
            .mapToObj(
                row ->
                    columns.stream()
                        .map(column -> column.text(row))
                        .collect(Collectors.joining(":")))
            .distinct()
            .toList();
    return (labels.size() == 1 ? "The area is %s." : "The " + labels.size() + " areas are %s.")
        .formatted(Spelling.list(labels));
  }

  private static void requireUsable(
      Table table, Roles roles, String name, ResponseSettings settings) {
    SamplingError error = Objects.requireNonNull(settings.error());
    Column estimates = table.column(name);
    Column errors = table.column(error.column());
    if (errors.equals(estimates)) {
      throw new InputException(
          "%s of \"%s\" names the response itself. Name the column of its %ss."
              .formatted(error.key(), name, error.noun()));
    }
    double[] y = estimates.numbers();
    double[] size = errors.numbers();
    Transformation g = settings.transformation();
    BitSet zeros = error.zeros(table, name);
    IntPredicate unrounded = row -> !Double.isNaN(y[row]) && !zeros.get(row);
    IntPredicate given = unrounded.and(row -> !settings.isModelledEnd(y[row]));
    refuse(
        table,
        roles,
        estimates,
        row ->
            given.test(row)
                && (y[row] + settings.shift() < g.least()
                    || y[row] + settings.shift() > g.greatest()),
        "is outside the domain of the %s transformation.".formatted(g.label()),
        g instanceof Transformation.Logit
            ? "If the estimates are percentages, divide them and their standard errors by 100."
                + " Otherwise correct them, or use transform = \"identity\"."
            : "Correct the estimates, set a shift, or use transform = \"identity\".");
    refuse(
        table,
        roles,
        estimates,
        row -> given.test(row) && !Double.isFinite(g.apply(y[row] + settings.shift())),
        "has no finite %s.".formatted(g.label()),
        "Model the counts behind the estimates, with family = \"%s, or use transform = \"identity\". "
                .formatted(
                    g instanceof Transformation.Logit
                        ? "binomial\" and trials"
                        : "poisson\" and an offset")
            + "Emptying just these estimates would bias the others, since they are the extreme"
            + " ones.");
    refuse(
        table,
        roles,
        errors,
        row -> given.test(row) && Double.isNaN(size[row]),
        "is missing, and a direct estimate needs its %s.".formatted(error.noun()),
        "Fill it in, as from a generalised variance function of the sample sizes. " + OR_UNSAMPLED);
    refuse(
        table,
        roles,
        errors,
        row -> unrounded.test(row) && size[row] < 0,
        "is negative, which no %s is.".formatted(error.noun()),
        "Correct it, or if it is a code for unknown, fill in a smoothed value. " + OR_UNSAMPLED);
  }

  private static void refuse(
      Table table, Roles roles, Column column, IntPredicate offends, String cause, String remedy) {
    int[] rows = IntStream.range(0, table.rows()).filter(offends).toArray();
    if (rows.length > 0) {
      throw column.problem(rows[0], String.join(" ", cause, areas(table, roles, rows), remedy));
    }
  }
}
