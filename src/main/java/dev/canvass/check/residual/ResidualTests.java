package dev.canvass.check.residual;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.runtime.parallel.Workers;
import dev.canvass.sampler.BestPredictor;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Score tests for missing structure, with no refit. Each statistic of the sample's residuals is
 * compared with those of replicates, which have new effects and errors and pass through the same
 * {@link BestPredictor}. So one reference serves every shape of model.
 *
 * @param shapeRemedies for each response, what to do if it has not the model's shape
 */
public record ResidualTests(List<Evidence> evidence, List<Remedy> shapeRemedies) {
  /** The replicates have about so many values in all, within the limits on their number. */
  private static final int VALUES = 500_000;

  private static final int MOST_REPLICATES = 500;
  private static final int LEAST_REPLICATES = 200;

  /** In larger samples a departure that matters is beyond doubt, so half as many replicates do. */
  private static final int LARGE = 50_000;

  public static ResidualTests of(
      SampleTable table,
      Posterior posterior,
      Priors priors,
      Suspects suspects,
      long seed,
      int threads) {
    Sample sample = table.sample();
    TypicalFit fit = TypicalFit.of(posterior);
    SurveyModel model = BestPredictor.model(sample, priors);
    BestPredictor predictor = new BestPredictor(model, fit.draw());
    Standardiser standardiser = new Standardiser(sample, predictor, fit, stream(seed, 0));
    double[][] values = predictor.netOfFit(fit.latent());
    ResponseResiduals[] observed = standardiser.residuals(predictor, values);
    ProbeList list = new ProbeList(sample, predictor.precisions());
    double[][] working = predictor.linearise(values);
    List<Transformations> transformations =
        IntStream.range(0, values.length)
            .filter(response -> sample.layout().hasResidual(response))
            .mapToObj(
                response ->
                    new Transformations(
                        table,
                        response,
                        new Adapted(table).hasChosenScale(response, suspects),
                        predictor,
                        working))
            .toList();
    Remedy[] remedies = new Remedy[values.length];
    Arrays.fill(remedies, FamilyProbes.OTHERWISE);
    transformations.forEach(own -> remedies[own.response] = own.remedy());
    List<Covariate> covariates = Covariate.all(table);
    MeanProbes.add(list, table, covariates, suspects);
    SlopeProbes.add(list, table, covariates, fit);
    SpatialProbes.add(list, table);
    if (!sample.layout().areaLevel()) {
      SpreadProbes.add(list, table, covariates, suspects);
    }
    EffectShape.add(list, table, observed[0].effects(), suspects);
    ResidualShape.add(list, transformations, observed);
    FamilyProbes.add(list, table, fit);
    List<Probe> probes = list.all;

    double[][][] replicated = new double[probes.size()][replicates(sample)][];
    Workers.forEachWithWorkspace(
        replicates(sample),
        threads,
        () -> {
          BestPredictor own = new BestPredictor(model, fit.draw());
          return index -> {
            ResponseResiduals[] residuals =
                standardiser.residuals(
                    own, own.simulate(fit.beta(), stream(seed, index + 1)).values());
            for (int i = 0; i < replicated.length; i++) {
              replicated[i][index] = measure(probes.get(i), residuals);
            }
          };
        });
    return new ResidualTests(
        Stream.concat(
                IntStream.range(0, probes.size())
                    .mapToObj(
                        i ->
                            probes
                                .get(i)
                                .judge()
                                .apply(
                                    new Probe.Measured(
                                        measure(probes.get(i), observed),
                                        replicated[i],
                                        list.sizeFactor(probes.get(i).response())))),
                transformations.stream().flatMap(each -> each.evidence().stream()))
            .toList(),
        List.of(remedies));
  }

  private static double[] measure(Probe probe, ResponseResiduals[] residuals) {
    return probe.measure().apply(residuals[probe.response()]);
  }

  private static int replicates(Sample sample) {
    return sample.rows() > LARGE
        ? LEAST_REPLICATES / 2
        : Math.max(
            LEAST_REPLICATES,
            Math.min(MOST_REPLICATES, VALUES / sample.rows() / sample.y().length));
  }

  private static RandomStream stream(long seed, int index) {
    return new RandomStream(seed, RandomStream.Purpose.RESIDUAL_REPLICATES, index);
  }
}
