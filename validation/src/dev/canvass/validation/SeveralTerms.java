package dev.canvass.validation;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.formula.Formula;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.TwoTerms;
import java.util.Arrays;

/** How nested and crossed terms mix, and what a sweep costs as their levels grow. */
public final class SeveralTerms {
  private static final String NESTED = "y ~ 1 + (1 | a/b)";
  private static final String CROSSED = "y ~ 1 + (1 | a) + (1 | b)";

  private SeveralTerms() {}

  public static void main(String[] arguments) {
    System.out.println("| Sds of a, b and the units | Least ESS per sweep: nested | crossed |");
    for (double[] sd :
        new double[][] {
          {1, 1, 1}, {0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {0, 1, 0.01}, {1, 0, 0.01}, {1, 1, 0.01}
        }) {
      System.out.printf(
          "| %s | %.2f | %.2f |%n",
          Arrays.toString(sd),
          mixing(NESTED, TwoTerms.nested(40, 4, 5, sd[0], sd[1], sd[2])),
          mixing(CROSSED, TwoTerms.crossed(60, 25, 800, sd[0], sd[1], sd[2])));
    }
    System.out.println("| Levels | ms per sweep |");
    cost("10,000 in 1,000", NESTED, TwoTerms.nested(1000, 10, 3, 1, 1, 1), 500);
    cost("100,000 in 10,000", NESTED, TwoTerms.nested(10_000, 10, 3, 1, 1, 1), 100);
    for (int levels : new int[] {100, 300, 1000, 2000}) {
      cost(
          "5,000 crossed with " + levels,
          CROSSED,
          TwoTerms.crossed(5000, levels, 30_000, 1, 1, 1),
          20_000 / levels);
    }
  }

  private static double mixing(String formula, Columns sample) {
    SurveyFit fit = Survey.of(formula, sample.data()).draws(10_000).thin(1).fit();
    return fit.parameters().stream()
            .mapToDouble(name -> Convergence.bulkEss(fit.draws(name)))
            .min()
            .orElseThrow()
        / 40_000;
  }

  private static void cost(String name, String formula, Columns sample, int sweeps) {
    Specification specification =
        Specification.of(Formula.parse(formula), new TableSource.InMemory(sample.table()))
            .with(SamplerSettings::parametersOnly, true)
            .with(SamplerSettings::chains, 1)
            .with(SamplerSettings::warmup, 0)
            .with(SamplerSettings::draws, sweeps)
            .with(SamplerSettings::thin, 1);
    System.out.printf(
        "| %s | %.3g |%n", name, 1000 * Fits.run(specification).posterior().seconds() / sweeps);
  }
}
