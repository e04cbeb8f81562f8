package dev.canvass.spec.draft;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Finds the columns that tell how a sample was drawn and weighted, by their names and their shapes.
 * None of them is a response.
 */
final class DesignColumns {
  private static final Pattern STRATUM =
      Pattern.compile("\\w*strat(um|a)?|strate|e?strato|sdmvstra|ststr|schicht");

  /** Words that are abbreviated, or qualified, as only a survey's weight is. */
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?!bwt$|bwght$|birth|body)(\\w*(wgt|wght|wt)s?|wt(?!p$)\\w+|\\w*wgt\\w+)"
              + "|(p|d|an|s|samp|sample|sampling|survey|design|final|base|cal|hh|person)weights?"
              + "|w|pw|sw|fw|ipw|wei|fexp?|fexpan\\w*|expan(sion)?|raising|grossing|ponder\\w*|pond"
              + "|hochrech\\w*|hrf");

  /** These may also be the weight of a person or a thing. */
  private static final Pattern PLAIN_WEIGHT =
      Pattern.compile(
          "\\w*(weight(s|ing)?|gewicht\\w*)|poids|pesos?|vikt|vekt|vægt|waga|paino|вес");

  private static final Pattern OF_SURVEY =
      Pattern.compile("samp\\w*|survey|design|final|base|cal\\w*|raked|hh|household|person");
  private static final Pattern OF_BODY =
      Pattern.compile("(birth|body|over|under)\\w*|bwt|bwght|kg|g|grams?|lbs?|gain|loss|bmxwt");

  /** The names of the weights in EU-SILC, the DHS and Latin American household surveys. */
  private static final Pattern WEIGHT_CODE =
      Pattern.compile(
          "(?i)db090|rb0[56]0|pb0[45]0|[hm]?v005|fac(tor)?([_.]?(exp\\w*|hog|per|07))?");

  private static final Pattern OTHER =
      Pattern.compile(
          "\\w*psu|ssu|fpc|id|rep(w|wt|wgt|licate)?s?|brr|jk|jkn|jackknife|bsw|boot(strap)?|fstr"
              + "|pik|pi|prob|inclprob|incl|inclusion|selprob");

  private static final int LEAST_REPLICATES = 4;

  /** How far the replicates' mean sum may lie from that of the weights, as a share of it. */
  private static final double REPLICATE_TOLERANCE = 0.1;

  /** How far the sum of the weights may lie from the population's size, as a share of it. */
  private static final double SUM_TOLERANCE = 0.002;

  private final FileSketch sample;
  private final Optional<FileSketch> population;
  private final Set<ColumnSketch> found = new HashSet<>();
  private final Optional<ColumnSketch> weight;

  /**
   * @param own the usable columns that no population has
   */
  DesignColumns(FileSketch sample, Optional<FileSketch> population, List<ColumnSketch> own) {
    this.sample = sample;
    this.population = population;
    List<ColumnSketch> numeric = own.stream().filter(ColumnSketch::isNumeric).toList();
    List<List<ColumnSketch>> series = series(numeric);
    Set<ColumnSketch> numbered = series.stream().flatMap(List::stream).collect(Collectors.toSet());
    List<ColumnSketch> weights =
        numeric.stream().filter(column -> isNamedWeight(column) || sumsAsWeights(column)).toList();
    this.weight =
        weights.stream()
            .filter(column -> column.least() >= 0 && !numbered.contains(column))
            .filter(column -> !isNamedOther(column))
            .min(Comparator.comparingInt(DesignColumns::doubt));
    found.addAll(weights);
    series.stream().filter(this::areReplicates).forEach(found::addAll);
    numeric.stream().filter(this::isProbability).forEach(found::add);
  }

  /** The likeliest of the columns that could be the design weight. */
  Optional<ColumnSketch> weight() {
    return weight;
  }

  /** Whether it holds weights of any sort, replicates of them or inclusion probabilities. */
  boolean isWeighting(ColumnSketch column) {
    return found.contains(column);
  }

  Optional<ColumnSketch> stratum() {
    return sample.columns().stream().filter(column -> column.isNamed(STRATUM)).findFirst();
  }

  /** Whether it is named as a stratum, a sampling unit, an id, a replicate or a probability. */
  static boolean isNamedOther(ColumnSketch column) {
    return column.isNamed(STRATUM) || column.isNamed(OTHER);
  }

  /** A number that is the same throughout each group, as a stratum's size or weight is. */
  boolean isConstantWithin(ColumnSketch column, ColumnSketch group) {
    return column.isNumeric()
        && 2 * group.distinct <= sample.table().rows()
        && sample.rowsBy(List.of(group, column)).size() == group.distinct;
  }

  private static boolean isNamedWeight(ColumnSketch column) {
    return !column.isNamed(OF_BODY)
        && (column.isNamed(WEIGHT)
            || column.isNamed(PLAIN_WEIGHT)
            || WEIGHT_CODE.matcher(column.name()).matches());
  }

  /** It is least for a name that only a survey's weight has, and most for no such name at all. */
  private static int doubt(ColumnSketch column) {
    if (!isNamedWeight(column)) {
      return 2;
    }
    return column.isNamed(PLAIN_WEIGHT) && !column.isNamed(WEIGHT) && !column.isNamed(OF_SURVEY)
        ? 1
        : 0;
  }

  /** Weights add up to the population's size, or are scaled to a mean of 1. */
  private boolean sumsAsWeights(ColumnSketch column) {
    return isPositive(column)
        && (isPopulationSize(column.sum())
            || (!column.isWhole()
                && isNear(column.sum(), sample.table().rows(), SUM_TOLERANCE / 10)));
  }

  private boolean isProbability(ColumnSketch column) {
    return isPositive(column)
        && column.greatest() <= 1
        && isPopulationSize(Arrays.stream(column.column.numbers()).map(p -> 1 / p).sum());
  }

  private static boolean isPositive(ColumnSketch column) {
    return column.missing == 0 && column.least() > 0 && column.distinct > 1;
  }

  /** The size is the number of the population's rows, or the sum of a column of counts. */
  private boolean isPopulationSize(double sum) {
    return population.stream()
        .filter(file -> !file.isPart())
        .flatMapToDouble(
            file ->
                DoubleStream.concat(
                    DoubleStream.of(file.table().rows()),
                    file.columns().stream()
                        .filter(column -> column.isNamed(ColumnRoles.COUNT))
                        .mapToDouble(ColumnSketch::sum)))
        .anyMatch(size -> isNear(sum, size, SUM_TOLERANCE));
  }

  /** Columns whose names differ only in a number. */
  private static List<List<ColumnSketch>> series(List<ColumnSketch> columns) {
    return columns.stream()
        .collect(Collectors.groupingBy(column -> column.name().replaceAll("\\d+", "0")))
        .values()
        .stream()
        .filter(series -> series.size() >= LEAST_REPLICATES)
        .toList();
  }

  /** Replicates add up to about what the weights do, or are factors whose mean is about 1. */
  private boolean areReplicates(List<ColumnSketch> series) {
    double sum = series.stream().mapToDouble(ColumnSketch::sum).average().orElseThrow();
    return series.stream().allMatch(column -> column.missing == 0 && !column.isYesOrNo())
        && (weight.filter(full -> isNear(sum, full.sum(), REPLICATE_TOLERANCE)).isPresent()
            || isNear(sum, sample.table().rows(), REPLICATE_TOLERANCE));
  }

  private static boolean isNear(double value, double target, double tolerance) {
    return Math.abs(value - target) <= tolerance * target;
  }
}
