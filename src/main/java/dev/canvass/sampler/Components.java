package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.sample.Sample;
import java.util.List;

/**
 * The list of the survey model's {@link Component components}, and the layout of a draw that
 * follows from it.
 */
public final class Components {
  /** Their arrays have this order in a draw, on which the checksums of stored chains rely. */
  static final List<Component> ALL =
      List.of(
          new Coefficients(),
          new UnitCovariances(),
          new RandomTerms(),
          new Autoregressions(),
          new LearntScales(),
          new Families(),
          new LogVariance(),
          new Ridges(),
          new LatentValues());

  private Components() {}

  public static DrawLayout drawLayout(Sample sample) {
    return new DrawLayout(
        sample.layout(),
        parameterArrays(sample.layout()),
        arrays(extras(sample)),
        sample.latentItems());
  }

  /** The arrays of a model's parameters, which need no sample. Some may be empty. */
  private static List<ParameterArray> parameterArrays(Layout layout) {
    return arrays(parameters(layout));
  }

  static List<Unknowns> parameters(Layout layout) {
    return ALL.stream().flatMap(component -> component.parameters(layout).stream()).toList();
  }

  static List<Unknowns> extras(Sample sample) {
    return ALL.stream().flatMap(component -> component.extras(sample).stream()).toList();
  }

  private static List<ParameterArray> arrays(List<Unknowns> unknowns) {
    return unknowns.stream().map(each -> each.array).toList();
  }
}
