package dev.canvass.support;

import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Dense;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Twelve areas with all that makes a map awkward: components of six, three and two areas, an
 * island, an unsampled area and an unsampled component. Their occasions are 1, 2, 4 and 5, of which
 * the last has no sample, and some areas skip others.
 */
public final class SmallMap {
  public static final int AREAS = 12;
  public static final List<String> OCCASIONS = List.of("1", "2", "4", "5");
  public static final List<List<String>> NEIGHBOURS =
      Stream.of("ab", "bc", "ac", "cd", "de", "ef", "bf", "gh", "hi", "kl")
          .map(pair -> List.of(pair.substring(0, 1), pair.substring(1)))
          .toList();

  private static final String UNSAMPLED = "ekl";

  private static final Map<List<Object>, SimpleMatrix> ROOTS = new ConcurrentHashMap<>();

  private SmallMap() {}

  public static Columns pairs() {
    return Columns.of(List.of("from", "to"), NEIGHBOURS);
  }

  /** A row for each area and occasion, with x and a count. */
  public static Columns frame() {
    RandomGenerator random = Simulation.random(0);
    return Columns.of(
        List.of("area", "year", "x", "count"),
        IntStream.range(0, AREAS * OCCASIONS.size())
            .mapToObj(
                i ->
                    List.of(
                        Character.toString('a' + i / OCCASIONS.size()),
                        OCCASIONS.get(i % OCCASIONS.size()),
                        Math.round(100 * random.nextGaussian()) / 100.0,
                        100 + 10 * i))
            .toList());
  }

  /**
   * So many copies of each sampled row, with se, n, and responses y1 and y2 that are 1 or missing.
   */
  public static Columns sample(int copies) {
    Columns frame = frame();
    return frame
        .select(
            IntStream.range(0, frame.rows())
                .filter(
                    row ->
                        !UNSAMPLED.contains(frame.text("area", row))
                            && row % 4 < 3
                            && row % 11 != 5)
                .flatMap(row -> IntStream.range(0, copies).map(copy -> row))
                .toArray())
        .with("se", row -> 0.3 + 0.35 * (row % 4))
        .with("n", row -> 2 + 3 * (row % 3))
        .with("y1", row -> 1)
        .with("y2", row -> row % 5 == 3 ? Double.NaN : 1.0);
  }

  /** A model whose occasions share their equations. The structures go by their terms' names. */
  public static Specification settings(
      String formula,
      Columns sample,
      Map<String, Structure.Dependence> structures,
      ResponseSettings response) {
    Specification specification =
        Specification.of(Formula.parse(formula), new TableSource.InMemory(sample.table()))
            .with(ModelSettings::adaptive, false)
            .with(ModelSettings::occasion, "year")
            .with(ModelSettings::perOccasion, false)
            .with(DataFiles::population, new TableSource.InMemory(frame().table()))
            .with(
                EstimateSettings::frame,
                new FrameSettings("count", false, 0, false, false, false, null, false));
    for (String name : specification.model().formula().responses()) {
      specification = specification.withEntry(ModelSettings::responses, name, response);
    }
    for (Map.Entry<String, Structure.Dependence> term : structures.entrySet()) {
      specification =
          specification.withEffect(term.getKey(), EffectSettings::structure, term.getValue());
      if (term.getValue() == Structure.Dependence.SPATIAL) {
        specification =
            specification.withEffect(
                term.getKey(),
                EffectSettings::neighbours,
                new EffectSettings.Neighbours(new TableSource.InMemory(pairs().table()), null));
      }
    }
    return specification;
  }

  /** The sample as the model sees it, for responses to be drawn into. */
  public static Sample structure(
      String formula, Map<String, Structure.Dependence> structures, ResponseSettings response) {
    Columns sample = sample(response.error() == null && response.familyOptions() == null ? 2 : 1);
    Columns varied =
        sample
            .with("y1", row -> row * row % 7 % 2)
            .with("y2", row -> sample.number("y2", row) * (row * row * row % 11 % 2));
    Specification specification =
        settings(formula, varied, structures, response).with(SamplerSettings::parametersOnly, true);
    return new Job(specification, warning -> {}).sample().sample();
  }

  /** Between the levels of one of its terms, at Delta = 1. */
  public static SimpleMatrix covariance(RandomTerm term, double rho) {
    return DenseStructure.of(term.structure().dependence(), term.levels(), NEIGHBOURS, rho);
  }

  /** R with R R' = that covariance. Tests ask for it at every draw from the prior. */
  static SimpleMatrix root(RandomTerm term, double rho) {
    if (term.structure().dependence() != Structure.Dependence.AR1) {
      return ROOTS.computeIfAbsent(
          List.of(term.structure().dependence(), term.levels()),
          key -> DenseStructure.root(covariance(term, 0)));
    }
    double[] root = covariance(term, rho).getDDRM().getData();
    Dense.cholesky(root, root, term.count());
    return new SimpleMatrix(term.count(), term.count(), true, root);
  }
}
