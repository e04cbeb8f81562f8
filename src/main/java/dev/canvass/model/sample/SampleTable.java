package dev.canvass.model.sample;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.family.Family;
import dev.canvass.formula.Coding;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Levels;
import dev.canvass.formula.variable.Constants;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.Additions;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.term.Links;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The usable rows of the sample's table, the numbers made from them, and the codings that make the
 * same numbers from another table.
 *
 * @param random each term's coding
 * @param groups the combinations of all grouping columns. A group's units share their level of
 *     every term.
 * @param levels the levels of each of the {@link Roles#groupings}, with the groups as their rows
 */
public record SampleTable(
    Table table,
    AllRows all,
    Roles roles,
    Constants constants,
    Coding fixed,
    List<Coding> random,
    Offset offset,
    SpreadCoding spread,
    Levels groups,
    List<Levels> levels,
    Extent extent,
    Additions additions,
    Sample sample) {

  /**
   * Checks the table against the model, and tells {@code warnings} of each row that it leaves out.
   */
  public static SampleTable of(
      Table whole, Roles roles, Map<String, ResponseSettings> settings, Consumer<String> warnings) {
    return of(whole, roles, settings, Extent.NONE, new Constants(whole), Additions.NONE, warnings);
  }

  /**
   * Checks the table against a model that may have structured terms, additions, or constants that
   * were learnt before.
   */
  public static SampleTable of(
      Table file,
      Roles written,
      Map<String, ResponseSettings> given,
      Extent extent,
      Constants constants,
      Additions additions,
      Consumer<String> warnings) {
    Table whole = additions.completed(file);
    List<String> responses = written.formula().responses();
    List<ResponseSettings> settings = LeftSide.settings(written.formula(), given);
    boolean areaLevel = AreaRows.check(whole, written, settings);
    // A bad value is refused even in a row that is left out.
    List<ResponseScale> read = scales(whole, responses, settings);
    double[][] y = read.stream().map(scale -> scale.values(whole)).toArray(double[][]::new);
    written.groupingColumns().forEach(name -> whole.column(name).requireComplete());
    int[] responding = answered(whole, y, warnings);
    double[][] usable = areaLevel ? AreaRows.usable(whole, written, settings, read, warnings) : y;
    int[] answered = areaLevel ? AllRows.answered(usable).toArray() : responding;
    CompleteRows complete =
        CompleteRows.of(
            answered.length == whole.rows() ? whole : whole.select(answered), written.covariates());
    complete
        .notice()
        .ifPresent(
            text ->
                warnings.accept(
                    text + " They count as unsampled, but enter the direct estimates."));
    Offset offset = new Offset(written.formula().offset(), read, complete.table(), constants);
    int[] exposed = offset.exposedRows(complete.table(), read, warnings);
    Table table =
        exposed.length == complete.rows().length
            ? complete.table()
            : complete.table().select(exposed);
    int[] fitted = Vectors.pick(answered, Vectors.pick(complete.rows(), exposed));
    AllRows all = new AllRows(whole, fitted, y, trials(whole, read));

    Formula formula =
        additions.applyTo(
            extent.expand(written.formula().withBarsSettled(table, constants, warnings)));
    Roles roles = written.with(formula, additions.applyTo(written.spread()), extent.occasions());
    Coding fixed = new Coding(formula.fixed(), table, constants);
    List<Coding> random =
        formula.random().stream().map(term -> new Coding(term.terms(), table, constants)).toList();
    SpreadCoding spread = new SpreadCoding(roles.spread(), table, constants);
    Levels groups = Levels.of(roles.groupingColumns(), table);
    Factor occasions = roles.occasions(table);
    List<ResponseScale> scales =
        scales(table, responses, settings).stream().map(additions::applyTo).toList();
    AddedColumns added = additions.columns();
    Layout layout = layout(roles, scales, extent, occasions.levels(), fixed, random, spread, added);
    ModelLimits.require(layout);
    if (layout.periods() < occasions.levels().size() && !roles.formulaHasOccasion()) {
      warnings.accept(
          "With per_occasion = false the formula alone tells occasions apart, and it has no term for \"%1$s\". So the model knows of no change, and estimated changes are too small. Add factor(%1$s), or a random term that groups by it."
              .formatted(roles.occasion()));
    }
    ResponseFit.check(
        roles, read.stream().map(additions::applyTo).toList(), y, all.trials(), warnings);
    TermLevels terms = TermLevels.of(roles, layout, extent, groups, warnings);
    int[] occasion = occasions.codesAmong(occasions.levels());
    double[][] values = Vectors.pick(usable, fitted);
    double[][] writtenX = fixed.matrix(table);
    double[][] x = added.fixed(writtenX, table);
    double[] offsets = offset.sum(table);
    Sample sample =
        new Sample(
            layout,
            scales,
            terms.terms(termColumns(random, added, table, writtenX), groups.codes()),
            IntStream.range(0, table.rows()).map(table::rowNumber).toArray(),
            occasion,
            UnitRows.of(table, roles, groups, occasion, warnings),
            x,
            offsets,
            spread.of(table, added.spread(x), groups),
            values,
            trials(table, scales),
            areaLevel
                ? AreaRows.errors(table, all, values, roles, scales, x, offsets, warnings)
                : new double[0][]);
    SampleTable made =
        new SampleTable(
            table,
            all,
            roles,
            constants,
            fixed,
            random,
            offset,
            spread,
            groups,
            terms.levels(),
            extent,
            additions,
            sample);
    if (areaLevel) {
      AreaRows.checkEffects(made, warnings);
    }
    return made;
  }

  /** The same rows with an adaptive fit's additions. Its warnings have been given. */
  public SampleTable with(Additions added, Roles written, Map<String, ResponseSettings> settings) {
    return of(all.table(), written, settings, extent, constants, added, warning -> {});
  }

  /** Another table's design, as {@code [column][row]} with the columns of {@link Layout}. */
  public double[][] design(Table other) {
    return design(other, withMeans -> {});
  }

  /** The same with the setter of {@link AddedColumns#fixed(double[][], Table, Consumer)}. */
  public double[][] design(Table other, Consumer<double[][]> meansSetter) {
    double[][] written = fixed.matrix(other);
    AddedColumns added = additions.columns();
    double[][] x = added.fixed(written, other, meansSetter);
    return Sample.design(
        x,
        termColumns(random, added, other, written).stream(),
        offset.sum(other),
        spread.matrix(other, added.spread(x)));
  }

  /** Each term's Z. The added slope is the one term whose coding has no column. */
  private static List<double[][]> termColumns(
      List<Coding> random, AddedColumns added, Table table, double[][] writtenX) {
    return random.stream()
        .map(coding -> coding.names().isEmpty() ? added.slope(writtenX) : coding.matrix(table))
        .toList();
  }

  /** Refuses a table that {@link #design} would refuse, without the memory for the design. */
  public void check(Table other) {
    codings()
        .filter(coding -> !coding.equals(offset.coding))
        .forEach(coding -> coding.check(other));
    offset.check(other);
  }

  /**
   * The links between a term's levels that its neighbours make, if it has any. Some reach beyond
   * its levels.
   */
  public Optional<Links> neighbours(int term) {
    return extent
        .of(roles.formula(), term)
        .filter(effect -> !effect.neighbours().isEmpty())
        .map(
            effect ->
                new Lattice(levels.get(term), effect, roles, sample.layout().occasions())
                    .inSpace());
  }

  /** Every column that the model reads. */
  public List<String> columns() {
    return Stream.concat(
            roles.columns().stream(), sample.scales().stream().flatMap(ResponseScale::otherColumns))
        .distinct()
        .toList();
  }

  /** A fitted row's cell as text. It is empty for a response's value that the model sets aside. */
  public String fittedText(Column column, int row) {
    int response = roles.formula().responses().indexOf(column.name());
    return sample.layout().areaLevel() && response >= 0 && !sample.isObserved(response, row)
        ? ""
        : column.text(row);
  }

  /** The first term of each grouping. */
  public int[] termsOfDistinctGroupings() {
    List<Formula.Bar> bars = roles.formula().random();
    return IntStream.range(0, bars.size())
        .filter(
            term ->
                bars.subList(0, term).stream()
                    .noneMatch(earlier -> earlier.groupsBy(roles.grouping(term))))
        .toArray();
  }

  /**
   * The units that the direct estimates take as drawn at random, unless a design is given: the
   * clusters, over all occasions. A term that ties a unit's discrete answers together gives way to
   * the next.
   */
  public Levels samplingUnits() {
    String unit = roles.unit();
    int term =
        IntStream.range(0, random.size())
            .filter(
                each -> unit == null || sample.isGaussian() || !roles.grouping(each).contains(unit))
            .boxed()
            .max(Comparator.comparingInt(each -> sample.terms().get(each).sampled()))
            .orElse(sample.clusterTerm());
    return groups.coarsened(roles.withoutOccasion(roles.grouping(term)));
  }

  /**
   * Refuses the groups of the rows that offend, if any do. The text is about the first row, and
   * continues after the label of its group.
   */
  public void refuseGroups(IntPredicate offends, IntFunction<String> causeAndRemedy) {
    int[] rows = IntStream.range(0, table.rows()).filter(offends).toArray();
    if (rows.length == 0) {
      return;
    }
    List<String> labels =
        Arrays.stream(Vectors.pick(groups.codes(), rows))
            .distinct()
            .mapToObj(groups::label)
            .toList();
    String text =
        causeAndRemedy.apply(rows[0])
            + (labels.size() == 1
                ? ""
                : " This holds for %d clusters: %s."
                    .formatted(labels.size(), Spelling.list(labels)));
    throw groups.columns().size() == 1
        ? table.column(groups.columns().get(0)).problem(rows[0], text)
        : table.problem(
            rows[0],
            "%s \"%s\" %s".formatted(String.join(":", groups.columns()), labels.get(0), text));
  }

  /**
   * Another table's levels of some grouping columns, with its occasions spelt as the sample's are.
   */
  public Levels levelsIn(Table other, List<String> columns) {
    return Levels.of(
        columns,
        other.rows(),
        name ->
            name.equals(roles.occasion())
                ? Factor.coded(sample.layout().occasions(), occasionsOf(other))
                : other.column(name).factor());
  }

  /** The covariates that are read as labels. */
  public List<String> factors() {
    return codings().flatMap(coding -> coding.factorColumns().stream()).distinct().toList();
  }

  /** The covariates that are read as numbers alone, and can vary within a group on one occasion. */
  public List<String> measurements() {
    List<String> factors = factors();
    return roles.withoutOccasion(roles.covariates()).stream()
        .filter(name -> !factors.contains(name) && !groups.columns().contains(name))
        .toList();
  }

  /** The design columns whose mean over a cell is not their value at the covariates' means. */
  public List<String> nonlinearColumns() {
    return codings()
        .filter(coding -> !coding.equals(spread.coding))
        .map(Coding::nonlinearNames)
        .flatMap(List::stream)
        .distinct()
        .toList();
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
    column.refuse(
        row -> occasion[row] < 0,
        row ->
            "is an occasion without a sample, so nothing can be estimated for it. Remove its rows, or write it as the sample does: %s. %s"
                .formatted(
                    Spelling.list(sampled),
                    extent.occasions().isEmpty()
                        ? "A forecast needs a term with structure = \"random-walk\" or \"ar1\"."
                        : "To forecast it, fit with it in the population, and in occasions = [...]"
                            + " if that is given."));
    return occasion;
  }

  private Stream<Coding> codings() {
    return Stream.of(List.of(fixed), random, List.of(offset.coding, spread.coding))
        .flatMap(List::stream);
  }

  private static Layout layout(
      Roles roles,
      List<ResponseScale> scales,
      Extent extent,
      List<String> occasions,
      Coding fixed,
      List<Coding> random,
      SpreadCoding spread,
      AddedColumns added) {
    Formula formula = roles.formula();
    List<String> names = formula.termNames();
    Map<Integer, Family> families =
        IntStream.range(0, scales.size())
            .boxed()
            .filter(response -> !scales.get(response).hasResidual())
            .collect(
                Collectors.toUnmodifiableMap(
                    response -> response, response -> scales.get(response).family()));
    return new Layout(
        formula.responses(),
        families,
        Layout.Predictor.all(formula.responses(), families),
        IntStream.range(0, scales.size())
            .filter(r -> scales.get(r).learnsLambda())
            .boxed()
            .toList(),
        scales.get(0).error() != null,
        occasions,
        Stream.concat(fixed.names().stream(), added.fixedNames().stream()).toList(),
        Stream.concat(
                Layout.RidgeGroup.written(fixed.ridges()).stream(),
                added.ridges(fixed.names().size()).stream())
            .toList(),
        IntStream.range(0, names.size())
            .mapToObj(
                term ->
                    new Layout.Term(
                        names.get(term),
                        random.get(term).names().isEmpty()
                            ? List.of(AddedColumns.PREDICTOR)
                            : random.get(term).names(),
                        extent.structure(formula, term)))
            .toList(),
        !formula.offset().isEmpty(),
        roles.panel(),
        roles.perOccasion(),
        added.spreadLabels(spread.labels()),
        new Layout.Written(
            fixed.names().size(),
            formula.withoutAdded().random().size(),
            spread.labels().columns().size()));
  }

  static List<ResponseScale> scales(
      Table table, List<String> responses, List<ResponseSettings> settings) {
    return IntStream.range(0, responses.size())
        .mapToObj(r -> settings.get(r).scaleFor(responses.get(r), table.column(responses.get(r))))
        .toList();
  }

  static double[][] trials(Table table, List<ResponseScale> scales) {
    return scales.stream().map(scale -> scale.trials(table)).toArray(double[][]::new);
  }

  static int[] answered(Table table, double[][] y, Consumer<String> warnings) {
    int[] rows = AllRows.answered(y).toArray();
    if (rows.length == 0) {
      throw new InputException(table.source() + " has no value of any response. Add the data.");
    }
    if (rows.length < table.rows()) {
      warnings.accept(
          "%d of the %d rows of %s have no response at all. They count as unsampled."
              .formatted(table.rows() - rows.length, table.rows(), table.source()));
    }
    return rows;
  }
}
