package dev.canvass.survey;

import dev.canvass.formula.Coding;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Formula;
import dev.canvass.input.InputException;
import dev.canvass.table.Column;
import dev.canvass.table.Factor;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The usable rows of the sample's table, the numbers made from them, and the codings that make the
 * same numbers from another table.
 */
public record SampleTable(Table table, Roles roles, Coding fixed, Coding random, Sample sample) {
  static final int MOST_EFFECTS = 100;
  static final int MOST_COEFFICIENTS = 2000;

  /** Which columns mean what. */
  public record Roles(
      Formula formula,
      @Nullable String occasion,
      List<String> occasionOrder,
      @Nullable String unit,
      boolean panel) {
    public Roles {
      if (formula.random().size() != 1 || formula.random().get(0).grouping().size() != 1) {
        throw new InputException(
            ("The formula \"%s\" must have exactly one cluster term, with one column after a single"
                    + " bar, such as (1 | cluster) or (1 + x | cluster).")
                .formatted(formula.text()));
      }
      if (occasion == null && !occasionOrder.isEmpty()) {
        throw new InputException(
            "occasions gives an order, but occasion names no column. Set it, or remove the order.");
      }
      if (panel && (unit == null || occasion == null)) {
        throw new InputException(
            "A panel follows units over occasions. Set both unit and occasion to their columns.");
      }
    }

    public String cluster() {
      return formula.random().get(0).grouping().get(0);
    }

    /** The columns that the fixed and random terms read. */
    public List<String> covariates() {
      List<String> columns = new ArrayList<>(formula.fixed().columns());
      columns.addAll(formula.random().get(0).terms().columns());
      return columns.stream().distinct().toList();
    }

    /** Every column that the model reads. */
    public List<String> columns() {
      return Stream.of(
              Stream.of(cluster(), occasion, unit),
              covariates().stream(),
              formula.responses().stream())
          .flatMap(names -> names)
          .filter(Objects::nonNull)
          .distinct()
          .toList();
    }

    public Factor occasions(Table table) {
      return occasion == null
          ? Factor.constant("", table.rows())
          : table.column(occasion).occasions(occasionOrder);
    }
  }

  /**
   * Checks the table against the model, and tells {@code warnings} of each row that it leaves out.
   */
  public static SampleTable of(
      Table whole, Roles roles, Map<String, ResponseSettings> settings, Consumer<String> warnings) {
    List<String> responses = roles.formula().responses();
    // A bad value is refused even in a row that is left out.
    scales(whole, responses, settings);
    whole.column(roles.cluster()).requireComplete();
    CompleteRows complete =
        CompleteRows.of(answered(whole, responses, warnings), roles.covariates());
    complete.notice().ifPresent(text -> warnings.accept(text + " They count as unsampled."));
    Table table = complete.table();

    Coding fixed = new Coding(roles.formula().fixed(), table);
    Coding random = new Coding(roles.formula().random().get(0).terms(), table);
    Factor clusters = table.column(roles.cluster()).factor();
    Factor occasions = roles.occasions(table);
    Layout layout =
        new Layout(responses, occasions.levels(), fixed.names(), random.names(), roles.panel());
    requireWithinLimits(layout);
    int[] cluster = clusters.codesAmong(clusters.levels());
    int[] occasion = occasions.codesAmong(occasions.levels());
    Sample sample =
        new Sample(
            layout,
            scales(table, responses, settings),
            clusters.levels(),
            cluster,
            occasion,
            UnitRows.of(table, roles, cluster, occasion, warnings),
            fixed.matrix(table),
            random.matrix(table),
            responses.stream().map(name -> table.column(name).numbers()).toArray(double[][]::new));
    return new SampleTable(table, roles, fixed, random, sample);
  }

  /** The fixed terms and then the random terms of another table, as {@code [column][row]}. */
  public double[][] design(Table other) {
    return Stream.of(fixed.matrix(other), random.matrix(other))
        .flatMap(Arrays::stream)
        .toArray(double[][]::new);
  }

  /** Each row's occasion in another table. Refuses one that the sample lacks. */
  public int[] occasionsOf(Table other) {
    String name = roles.occasion();
    if (name == null) {
      return new int[other.rows()];
    }
    List<String> sampled = sample.layout().occasions();
    Column column = other.column(name);
    int[] occasion = column.occasionsAmong(sampled);
    for (int row = 0; row < occasion.length; row++) {
      if (occasion[row] < 0) {
        throw column.problem(
            row,
            "is an occasion without a sample, so nothing can be estimated for it. Remove its rows, or write it as the sample does: %s."
                .formatted(Spelling.list(sampled)));
      }
    }
    return occasion;
  }

  private static List<ResponseScale> scales(
      Table table, List<String> responses, Map<String, ResponseSettings> settings) {
    for (String name : settings.keySet()) {
      if (!responses.contains(name)) {
        throw new InputException(
            "There are settings for the response \"%s\", which the formula does not have. %s"
                .formatted(name, Spelling.suggest(name, responses)));
      }
    }
    ResponseSettings plain = ResponseSettings.of(new Transformation.Identity());
    return responses.stream()
        .map(name -> settings.getOrDefault(name, plain).scaleFor(name, table.column(name)))
        .toList();
  }

  private static Table answered(Table table, List<String> responses, Consumer<String> warnings) {
    List<Column> columns = responses.stream().map(table::column).toList();
    int[] rows =
        IntStream.range(0, table.rows())
            .filter(row -> !columns.stream().allMatch(column -> column.isMissing(row)))
            .toArray();
    if (rows.length == 0) {
      throw new InputException(table.source() + " has no value of any response. Add the data.");
    }
    if (rows.length == table.rows()) {
      return table;
    }
    warnings.accept(
        "%d of the %d rows of %s have no response at all. They count as unsampled."
            .formatted(table.rows() - rows.length, table.rows(), table.source()));
    return table.select(rows);
  }

  private static void requireWithinLimits(Layout layout) {
    if (layout.effects() > MOST_EFFECTS) {
      throw new InputException(
          ("%d responses x %d occasions x %d cluster terms make %d effects for each cluster, and"
                  + " the limit is %d. Check the occasion column, or fit fewer of them at a time.")
              .formatted(
                  layout.responses().size(),
                  layout.occasions().size(),
                  layout.randomTerms().size(),
                  layout.effects(),
                  MOST_EFFECTS));
    }
    if (layout.coefficients() > MOST_COEFFICIENTS) {
      throw new InputException(
          "The model has %d coefficients, and the limit is %d. Use fewer terms or factor levels."
              .formatted(layout.coefficients(), MOST_COEFFICIENTS));
    }
  }
}
