package dev.canvass.assessment;

import dev.canvass.formula.Levels;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.family.ResponseScale;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Units to predict, in sampled levels or new ones. */
public final class NewUnits {
  private final Posterior posterior;
  private final LinearPredictor.Draws unknowns;
  private final SampleTable sample;
  private final Table table;
  private final double[][] design;

  /** {@code [term][row]}; {@link LinearPredictor#OMITTED} for a new level. */
  private final int[][] level;

  private final int[] occasion;

  /** A row without a term's labels, or with some that were not sampled, is in a new level of it. */
  public NewUnits(Posterior posterior, SampleTable sample, Table table, Consumer<String> warnings) {
    this.posterior = posterior;
    this.unknowns = posterior.unknowns();
    this.sample = sample;
    this.table = table;
    sample.check(table);
    this.design = sample.design(table);
    this.level = new int[sample.random().size()][];
    Arrays.setAll(level, term -> levels(sample.levels(term), table));
    this.occasion = sample.occasionsOf(table);
    for (String name : sample.groups().columns()) {
      if (table.find(name).isEmpty()) {
        warnings.accept(
            "%s has no column \"%s\", so each unit is taken to be in a new %s."
                .formatted(
                    table.source(),
                    name,
                    level.length == 1 ? "cluster" : "level of every term that groups by it"));
      }
    }
  }

  public int rows() {
    return table.rows();
  }

  public int occasion(int row) {
    return occasion[row];
  }

  /** The row's labels in the columns of the term with the most levels. */
  public String cluster(int row) {
    return sample.roles().grouping(sample.sample().clusterTerm()).stream()
        .map(name -> table.find(name).map(column -> column.text(row)).orElse(""))
        .collect(Collectors.joining(":"));
  }

  /** Whether its level of every term was sampled. */
  public boolean isInSampledCluster(int row) {
    return Arrays.stream(level).allMatch(term -> term[row] != LinearPredictor.OMITTED);
  }

  /** One response's posterior predictive distribution, with new levels' effects integrated out. */
  public Predictive predict(int row, int response) {
    Layout layout = posterior.sample().layout();
    int outcome = layout.outcome(occasion[row], response);
    int equation = layout.equationOf(outcome);
    int[] own = Arrays.stream(level).mapToInt(term -> term[row]).toArray();
    double[] means = new LinearPredictor(layout).overDraws(equation, design, row, own, unknowns);
    double[] variances = new double[means.length];
    for (int term = 0; term < own.length; term++) {
      double[] z =
          Arrays.stream(design, layout.firstColumn(term), layout.firstColumn(term + 1))
              .mapToDouble(column -> column[row])
              .toArray();
      for (int draw = 0; own[term] == LinearPredictor.OMITTED && draw < means.length; draw++) {
        variances[draw] += posterior.effectVariance(posterior.at(draw), term, equation, z);
      }
    }
    double[] unitSds = new double[means.length];
    ResponseScale[] scales = new ResponseScale[means.length];
    Arrays.setAll(unitSds, draw -> Math.sqrt(posterior.unitVariance(draw, outcome)));
    Arrays.setAll(scales, draw -> posterior.scale(draw, response));
    return Predictive.of(
        scales, means, Arrays.stream(variances).map(Math::sqrt).toArray(), unitSds);
  }

  private static int[] levels(Levels sampled, Table table) {
    int[] codes = new int[table.rows()];
    Arrays.fill(codes, LinearPredictor.OMITTED);
    if (sampled.columns().stream().anyMatch(name -> table.find(name).isEmpty())) {
      return codes;
    }
    List<Column> columns = sampled.columns().stream().map(table::column).toList();
    int[] named =
        IntStream.range(0, codes.length)
            .filter(row -> columns.stream().noneMatch(column -> column.isMissing(row)))
            .toArray();
    Levels given = Levels.of(sampled.columns(), table.select(named));
    int[] known = given.among(sampled);
    Map<List<String>, String> byLooseKey = new HashMap<>();
    IntStream.range(0, sampled.count())
        .forEach(each -> byLooseKey.putIfAbsent(sampled.looseKey(each), sampled.label(each)));
    IntFunction<String> near = i -> byLooseKey.getOrDefault(given.looseKey(given.codes()[i]), "");
    IntPredicate misspelt =
        i -> known[given.codes()[i]] == Levels.ABSENT && !near.apply(i).isEmpty();
    IntFunction<String> text =
        i ->
            "differs from the sampled cluster \"%s\" only by zero padding, case or spaces. Write it as the sample does, or leave it empty for a new cluster."
                .formatted(near.apply(i));
    Table labelled = table.select(named);
    if (columns.size() == 1) {
      labelled.column(sampled.columns().get(0)).refuse(misspelt, text);
    } else {
      labelled.refuse(
          misspelt, i -> Spelling.quote(given.label(given.codes()[i])) + " " + text.apply(i));
    }
    for (int i = 0; i < named.length; i++) {
      if (known[given.codes()[i]] != Levels.ABSENT) {
        codes[named[i]] = known[given.codes()[i]];
      }
    }
    return codes;
  }
}
