package dev.canvass.fit;

import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.Sample;
import dev.canvass.population.Population;
import dev.canvass.population.fill.FillIn;
import dev.canvass.runtime.parallel.Heap;
import dev.canvass.sampler.Components;
import dev.canvass.spec.Specification;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a run that the heap cannot hold, before it starts. The draws and the estimates stay in
 * the heap to the end. Beside them come, one after another, the fill-in, the tests of the
 * residuals, and the deleted residuals with the outputs.
 *
 * <p>The constants are live bytes, rounded up from runs with 100,000 rows.
 */
record HeapNeeds(Sample sample, @Nullable Population population, Specification specification) {
  /** An estimate's summary and its rows in the outputs. */
  private static final double PER_ESTIMATE = 1200;

  /** One outcome's calibration at one draw, with the 70 or so knots of a large sample. */
  private static final double PER_CALIBRATION = 1300;

  /** An observed value's deleted residual and its rows in the outputs. */
  private static final double PER_DELETED_VALUE = 750;

  /** An observed value in the residual tests, and again in each of their threads. */
  private static final double PER_TESTED_VALUE = 200;

  /** One row of one of the design's columns, with the terms that the tests try in its place. */
  private static final double PER_TESTED_COLUMN = 60;

  /**
   * Refuses a run if the heap cannot hold its draws and what is made from them.
   *
   * @param areMade whether the chains' draws are in the heap already
   */
  void require(long draws, boolean areMade) {
    DrawLayout places = Components.drawLayout(sample);
    int copies = (areMade ? 0 : 1) + (specification.estimates().weightedFit() ? 1 : 0);
    int width =
        places.parameters() + (specification.sampler().parametersOnly() ? 0 : places.extras());
    double kept = 8.0 * copies * draws * width;
    double fillIn = 0;
    if (population != null) {
      long rows = draws * (specification.estimates().benchmarks().isEmpty() ? 1 : 3);
      kept += (8.0 * rows + PER_ESTIMATE) * population.quantities.width();
      fillIn = FillIn.bytesForSorting(population, specification.run().threads());
      kept += population.inquiry.calibrated() ? calibration(draws) : 0;
    }
    double checks = specification.sampler().parametersOnly() ? 0 : checks(draws, width);
    if (fillIn > Math.max(checks, kept)) {
      Heap.require(
          kept + fillIn,
          "Sorting the whole population for quantiles or Gini coefficients on %d threads"
              .formatted(specification.run().threads()),
          "Use fewer threads or leave those estimates out");
    } else if (checks > kept) {
      Heap.require(
          kept + checks,
          "Checking %d rows at %d draws".formatted(sample.rows(), draws),
          "Sample with --parameters-only");
    } else {
      Heap.require(
          kept + Math.max(checks, fillIn),
          "Keeping %d draws of %d parameters and effects and of %d estimates"
              .formatted(draws, width, population == null ? 0 : population.quantities.width()),
          "Keep fewer draws or ask for fewer domains");
    }
  }

  /** Each outcome has a copy of its rows of the design, and a round may have all the draws. */
  private double calibration(long draws) {
    return 8.0 * sample.rows() * sample.y().length * sample.layout().designColumns().size()
        + PER_CALIBRATION * draws * sample.layout().outcomes();
  }

  private double checks(long draws, int width) {
    double values = (double) sample.rows() * sample.y().length;
    double tests =
        PER_TESTED_VALUE * values * (1 + specification.run().threads())
            + PER_TESTED_COLUMN * sample.rows() * sample.layout().designColumns().size();
    double refits =
        8.0
            * width
            * draws
            / specification.sampler().chains()
            * LeaveOneOut.refitsAtOnce(specification.run().threads());
    return Math.max(tests, Math.max(PER_DELETED_VALUE * values, refits));
  }
}
