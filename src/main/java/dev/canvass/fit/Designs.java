package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.design.DesignSettings;
import dev.canvass.design.PopulationSize;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.WeightScaling;
import dev.canvass.formula.Formula;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes the sample's design from a specification. */
final class Designs {
  private Designs() {}

  /** Without a stated design, the sampling units are guessed from the model's terms. */
  static SampleDesign of(
      Specification specification, SampleTable fitted, Consumer<String> warnings) {
    GuessedUnits guessed = GuessedUnits.of(fitted);
    DesignSettings design = specification.estimates().design();
    return SampleDesign.of(
        fitted.all(),
        fitted.all().occasions(fitted.roles(), fitted.sample()),
        fitted.sample().layout().occasions().size(),
        design != null && !fitted.sample().layout().areaLevel()
            ? columns(specification, design, List.of())
            : columns(specification, DesignSettings.ofClusters(guessed.finest()), guessed.others()),
        warnings);
  }

  /** The design with its weights scaled to the list of the population, if they are far from it. */
  static SampleDesign scaledToPopulation(
      Specification specification,
      SampleDesign drawn,
      Table list,
      List<String> occasions,
      Consumer<String> notes) {
    if (specification.estimates().weight() == null) {
      return drawn;
    }
    Formula formula = specification.model().formula();
    String occasion = specification.model().occasion();
    DesignSettings design = specification.estimates().design();
    List<String> clusters =
        formula.random().isEmpty() && design != null && !design.stages().isEmpty()
            ? design.stages().get(0)
            : formula.groupingColumns();
    List<List<String>> terms =
        formula.random().stream()
            .map(term -> term.grouping().stream().filter(name -> !name.equals(occasion)).toList())
            .toList();
    PopulationSize size =
        PopulationSize.of(
            list, specification.estimates().frame(), occasion, occasions, clusters, terms);
    return WeightScaling.apply(drawn, size, occasions, notes);
  }

  static SampleDesign.Columns columns(
      Specification specification, DesignSettings drawn, List<List<String>> guesses) {
    ModelSettings model = specification.model();
    return new SampleDesign.Columns(
        drawn,
        guesses,
        specification.estimates().weight(),
        model.unit(),
        Stream.concat(
                model.formula().groupingColumns().stream(), model.spread().grouping().stream())
            .filter(column -> !column.equals(model.occasion()))
            .distinct()
            .toList(),
        specification.estimates().frame().members(),
        Request.thresholdColumns(specification.allRequests()));
  }
}
