package dev.canvass.design;

import com.google.gson.annotations.SerializedName;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Terms;
import dev.canvass.input.InputException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the sample was drawn, as the user says it.
 *
 * @param strata the columns whose combinations are the strata
 * @param stages for each stage of sampling, the columns that tell its units apart within those of
 *     the stage before; none if the rows were drawn directly
 * @param fpc for the first stages, the column of how many units there were to draw from
 * @param calibrated the variables that the weights were calibrated on, such as "~ sex + age"
 */
public record DesignSettings(
    List<String> strata,
    @SerializedName("psu") List<List<String>> stages,
    List<String> fpc,
    @Nullable Replicates replicates,
    @Nullable String calibrated,
    boolean weightedFit) {
  public static final DesignSettings DIRECT =
      new DesignSettings(List.of(), List.of(), List.of(), null, null, false);

  /**
   * Columns of replicate weights.
   *
   * @param pattern a regular expression that is found in their names
   * @param scales what multiplies a replicate's squared deviation: one for all, or one for each
   * @param aboutEstimate whether deviations are from the full sample's estimate, and not from their
   *     mean
   */
  public record Replicates(
      String pattern,
      @SerializedName("scale") List<Double> scales,
      @SerializedName("centre") boolean aboutEstimate) {
    public Replicates {
      try {
        Pattern.compile(pattern);
      } catch (PatternSyntaxException e) {
        throw new InputException(
            "replicates is %s, which is not a regular expression (%s). Give one such as \"^repw\"."
                .formatted(Spelling.quote(pattern), e.getDescription()),
            e);
      }
      checked(scales);
    }

    /** Returns the scales, or refuses them. */
    public static List<Double> checked(List<Double> scales) {
      if (scales.stream().anyMatch(scale -> !(scale >= 0 && Double.isFinite(scale)))
          || scales.stream().noneMatch(scale -> scale > 0)) {
        throw new InputException(
            "replicate_scale multiplies the replicates' squared deviations. Make it a positive"
                + " number.");
      }
      return scales;
    }
  }

  public DesignSettings {
    if (replicates != null && !(strata.isEmpty() && stages.isEmpty() && fpc.isEmpty())) {
      throw new InputException(
          "replicates cannot be combined with strata, psu or fpc: the replicate weights hold the"
              + " whole design. Remove one or the others.");
    }
    if (fpc.size() > stages.size() + 1) {
      throw new InputException(
          "fpc names %d columns, one for each stage of sampling. Name those stages' units in psu, from the first; the last may be left out if it drew the rows."
              .formatted(fpc.size()));
    }
    if (calibrated != null) {
      calibrationTerms(calibrated);
    }
  }

  /** Clusters drawn with replacement, from one stratum. */
  public static DesignSettings ofClusters(List<String> columns) {
    return new DesignSettings(List.of(), List.of(columns), List.of(), null, null, false);
  }

  /** Returns the terms of the formula that {@link #calibrated} is, or refuses it. */
  public static Terms calibrationTerms(String text) {
    String example = "Write the variables as in R, such as \"~ sex + factor(age)\".";
    if (!text.strip().startsWith("~")) {
      throw new InputException("calibrated is a formula without a left side. " + example);
    }
    Formula formula = Formula.parse("calibrated " + text.strip());
    if (formula.hasDot()
        || formula.fixed().isEmpty()
        || !formula.random().isEmpty()
        || !formula.offset().isEmpty()) {
      throw new InputException(
          "calibrated needs a term, and can have no dot, offset or random term. " + example);
    }
    return formula.fixed();
  }

  /** The columns of a table that say how its rows were drawn. */
  public List<String> columns(Table table) {
    return Stream.of(
            strata, stages.stream().flatMap(List::stream).toList(), fpc, replicateColumns(table))
        .flatMap(List::stream)
        .toList();
  }

  List<String> replicateColumns(Table table) {
    return replicates == null
        ? List.of()
        : table.names().stream()
            .filter(Pattern.compile(replicates.pattern()).asPredicate())
            .toList();
  }
}
