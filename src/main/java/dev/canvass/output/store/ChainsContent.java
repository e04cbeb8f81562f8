package dev.canvass.output.store;

import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Estimates;
import dev.canvass.population.statistic.Target;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of a fit, whether it is fresh or was read from its files.
 *
 * @param specification with the thinning that the chains have
 * @param checksums the SHA-256 of the "sample" and the "population"
 * @param posterior the draws that the estimates rest on
 * @param unweighted the chains' own draws, if the fit is weighted
 * @param calibration the mean of the draws', if the fill-in was calibrated
 */
record ChainsContent(
    Specification specification,
    Map<String, String> checksums,
    SampleTable sample,
    Posterior posterior,
    @Nullable Posterior unweighted,
    @Nullable DrawCalibration calibration,
    @Nullable DrawArray estimates) {
  static ChainsContent of(Results results) {
    Job job = results.job();
    Specification specification = job.specification();
    Posterior posterior = results.posterior();
    Estimates estimates = results.estimates();
    return new ChainsContent(
        specification.with(SamplerSettings::thin, posterior.thin()),
        job.checksums(),
        job.sample(),
        posterior,
        job.isWeighted() ? results.unweighted() : null,
        results.calibration(),
        estimates == null || estimates.targets().isEmpty()
            ? null
            : DrawArray.ofEstimates(
                estimates.targets().stream().map(Target::name).toList(),
                (chain, draw, target) ->
                    estimates.value(target, chain * posterior.drawsPerChain() + draw)));
  }

  List<StoredArray> parameters() {
    return StoredArray.parameters(posterior.places());
  }

  /** The arrays of effects and latent values. */
  List<StoredArray> extras() {
    return StoredArray.extras(posterior.places());
  }

  /** The estimates that were made from some draws. None are made from the unweighted ones. */
  Optional<DrawArray> estimatesOf(Posterior draws) {
    return Optional.ofNullable(draws.values().equals(posterior.values()) ? estimates : null);
  }

  /** Each group of draws by its name. */
  Map<String, Posterior> groups() {
    Map<String, Posterior> groups = new LinkedHashMap<>(Map.of(ChainsFormat.POSTERIOR, posterior));
    if (unweighted != null) {
      groups.put(ChainsFormat.UNWEIGHTED, unweighted);
    }
    return groups;
  }
}
