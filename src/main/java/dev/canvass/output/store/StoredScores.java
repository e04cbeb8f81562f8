package dev.canvass.output.store;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.input.InputException;
import dev.canvass.model.added.LearntScale;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How well a stored fit predicts each sampled unit from the others. The scores are those of
 * residuals.csv, which has the refitted units' too, so they add up to the elpd that the fit
 * printed.
 *
 * @param logDensities for each unit, in the order of their first rows
 * @param unreliable how many have too high a Pareto k
 */
public record StoredScores(
    Path folder, SampleTable table, double[] logDensities, int unreliable, boolean converged) {
  public static StoredScores read(Path path) {
    Path chains = ChainsReader.locate(path);
    StoredFit fit = ChainsReader.fit(chains);
    Path file = chains.resolveSibling(ResultFiles.RESIDUALS);
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          "%s does not exist. Give the whole folder that canvass fit wrote, or write it again with canvass estimate."
              .formatted(file));
    }
    Table residuals = TableReader.read(file, FileFormat.DETECTED, warning -> {});
    double[] rowNumbers = residuals.column("row").numbers();
    double[] observed = residuals.column("observed").numbers();
    double[] logCpo = residuals.column("log_cpo").numbers();
    Column flags = residuals.column("flag");
    Sample sample = fit.sample().sample();
    List<int[]> units = units(sample);
    double[] logDensities = new double[units.size()];
    int unreliable = 0;
    int at = 0;
    for (int unit = 0; unit < logDensities.length; unit++) {
      int first = at;
      for (int row : units.get(unit)) {
        for (double[] y : sample.y()) {
          if (!Double.isNaN(y[row])
              && (at >= observed.length
                  || rowNumbers[at] != fit.sample().table().rowNumber(row)
                  || observed[at++] != y[row])) {
            throw new InputException(
                "%s does not belong to %s, or has been edited. Fit again.".formatted(file, chains));
          }
        }
      }
      logDensities[unit] = logCpo[first];
      unreliable += flags.text(first).contains("unreliable") ? 1 : 0;
    }
    Posterior posterior = fit.posterior();
    List<String> names = posterior.places().names();
    Verdict verdict =
        Verdict.of(
            IntStream.range(0, names.size())
                .mapToObj(i -> Summary.of(names.get(i), posterior.chainsOf(i)))
                .toList());
    return new StoredScores(path, fit.sample(), logDensities, unreliable, verdict.converged());
  }

  /** Refuses a fit whose scores are of other values, or on another scale. */
  public void requireComparable(StoredScores other) {
    Sample ours = table.sample();
    Sample theirs = other.table.sample();
    List<String> responses = ours.layout().responses();
    if (!Set.copyOf(responses).equals(Set.copyOf(theirs.layout().responses()))) {
      throw refusal(
          other,
          "they model %s and %s. Give both the same response columns, and any transformation as transform."
              .formatted(Spelling.list(responses), Spelling.list(theirs.layout().responses())));
    }
    if (ours.rows() != theirs.rows()) {
      throw refusal(
          other,
          "they were fitted to %d and %d rows. Use one sample, without the rows that lack a covariate of either model."
              .formatted(ours.rows(), theirs.rows()));
    }
    for (String name : responses) {
      requireSameValues(other, responses.indexOf(name), theirs.layout().responses().indexOf(name));
    }
    if (!Arrays.deepEquals(units(ours).toArray(), units(theirs).toArray())) {
      throw refusal(
          other,
          "they leave out different units, since a panel leaves out all of a unit's occasions at"
              + " once. Give both the same panel and unit.");
    }
  }

  private void requireSameValues(StoredScores other, int response, int otherResponse) {
    Sample ours = table.sample();
    Sample theirs = other.table.sample();
    ResponseScale scale = ours.scales().get(response);
    for (int row = 0; row < ours.rows(); row++) {
      if (Double.compare(ours.y()[response][row] + 0.0, theirs.y()[otherResponse][row] + 0.0) != 0
          || (ours.isObserved(response, row)
              && ours.trials(response, row) != theirs.trials(otherResponse, row))) {
        throw refusal(
            other,
            "their samples differ, first in \"%s\" at row %d. Fit both to the same rows, in the same order."
                .formatted(scale.name(), table.table().rowNumber(row)));
      }
    }
    if (hasMassOnWholeNumbers(scale) && hasMassOnWholeNumbers(theirs.scales().get(otherResponse))) {
      return;
    }
    if (scale.isCount() != theirs.scales().get(otherResponse).isCount()) {
      throw refusal(
          other,
          "\"%s\" is continuous in one and discrete in the other, and a density is not on the scale of a probability. Give it a discrete family in both, or in neither."
              .formatted(scale.name()));
    }
    if (scale.step().width() != theirs.scales().get(otherResponse).step().width()) {
      throw refusal(
          other,
          "\"%s\" has another step in each, and the probability of a rounded value is not on the scale of a density or of another step's. Give both the same step."
              .formatted(scale.name()));
    }
    for (int row = 0; row < ours.rows(); row++) {
      if (ours.isLatent(response, row) != theirs.isLatent(otherResponse, row)) {
        StoredScores latent = ours.isLatent(response, row) ? this : other;
        if (latent.hasHeap(scale.name(), ours.y()[response][row])) {
          throw refusal(
              other,
              "the adaptive model of %s takes the value of \"%s\" at row %d for a heap, so it has a probability where the other has a density. Give both the step to which the values are rounded, or for a heap at an end the same bounds."
                  .formatted(latent.folder, scale.name(), table.table().rowNumber(row)));
        }
        throw refusal(
            other,
            "only one censors \"%s\" at row %d, so it has a probability where the other has a density. Give both the same bounds and at_bounds."
                .formatted(scale.name(), table.table().rowNumber(row)));
      }
    }
  }

  /** An adaptive fit may take a count for a rounded normal value, which has a probability too. */
  private static boolean hasMassOnWholeNumbers(ResponseScale scale) {
    return scale.isCount() || scale.step().equals(RoundingSteps.WHOLE_NUMBERS);
  }

  /** Whether a value is a heap of a learnt scale, at an end or within it. */
  private boolean hasHeap(String response, double y) {
    LearntScale learnt = table.additions().scales().get(response);
    Sample sample = table.sample();
    return learnt != null
        && (y == learnt.lower()
            || y == learnt.upper()
            || sample
                .scales()
                .get(sample.layout().responses().indexOf(response))
                .transformation()
                .isHeap(y));
  }

  private InputException refusal(StoredScores other, String causeAndRemedy) {
    return new InputException(
        "%s and %s cannot be compared: %s".formatted(folder, other.folder, causeAndRemedy));
  }

  private static List<int[]> units(Sample sample) {
    return Arrays.stream(sample.units()).sorted(Comparator.comparingInt(rows -> rows[0])).toList();
  }
}
