package dev.canvass.support;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.formula.Formula;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Areas of units with a covariate x and one discrete response y, whose logit or log mean is a + x /
 * 2 + u.
 */
public record CountSurvey(
    Family family,
    int areas,
    IntUnaryOperator size,
    double trials,
    double intercept,
    double areaSd) {
  public static final String FORMULA = "y ~ x + (1 | area)";

  /** Shapes that defeat one sampler or another. */
  public static Map<String, CountSurvey> hard() {
    Map<String, CountSurvey> shapes = new LinkedHashMap<>();
    shapes.put(
        "A 1% outcome in 100 areas of 50",
        new CountSurvey(Family.binomial(), 100, area -> 50, 1, -5, 0.7));
    shapes.put(
        "1,000 areas of one or two",
        new CountSurvey(Family.binomial(), 1000, area -> 1 + area % 2, 1, -0.5, 1.5));
    shapes.put(
        "Cells of a million trials",
        new CountSurvey(Family.binomial(), 20, area -> 2, 1e6, -2, 0.5));
    shapes.put("Four areas of 100", new CountSurvey(Family.binomial(), 4, area -> 100, 1, -1, 0.7));
    shapes.put(
        "Poisson, in 500 areas of one or two",
        new CountSurvey(Family.poisson(), 500, area -> 1 + area % 2, 1, -1.5, 1.5));
    shapes.put(
        "Negative binomial, in 40 areas of 10",
        new CountSurvey(Family.negativeBinomial(), 40, area -> 10, 1, 1, 0.5));
    return shapes;
  }

  public Columns draw(long seed) {
    RandomGenerator random = Simulation.random(seed);
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < areas; area++) {
      double effect = areaSd * random.nextGaussian();
      for (int i = 0; i < size.applyAsInt(area); i++) {
        double x = Math.round(1000 * random.nextGaussian()) / 1000.0;
        rows.add(
            List.of(
                rows.size(),
                area,
                x,
                trials,
                family.draw(Given.of(trials, intercept + x / 2 + effect, 0.7), random)));
      }
    }
    return Columns.of(List.of("id", "area", "x", "n", "y"), rows);
  }

  public Specification settings(Columns sample) {
    Specification specification =
        Specification.of(Formula.parse(FORMULA), new TableSource.InMemory(sample.table()))
            .with(ModelSettings::adaptive, false);
    ResponseSettings response =
        ResponseSettings.of(new Transformation.Identity()).withFamily(family);
    return specification.withEntry(
        ModelSettings::responses, "y", trials > 1 ? response.withTrials("n") : response);
  }
}
