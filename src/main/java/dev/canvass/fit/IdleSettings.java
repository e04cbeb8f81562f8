package dev.canvass.fit;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.CodingRules;
import dev.canvass.formula.variable.Constants;
import dev.canvass.model.Layout;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Warns of each setting that the others leave without an effect. */
final class IdleSettings {
  private IdleSettings() {}

  static void warn(
      Specification specification,
      SampleTable sample,
      Optional<Table> frame,
      Consumer<String> warnings) {
    specification.run().remarks().forEach(warnings);
    ModelSettings model = specification.model();
    EstimateSettings estimates = specification.estimates();
    if (sample.sample().layout().areaLevel()) {
      if (model.unit() != null || estimates.weight() != null || estimates.design() != null) {
        warnings.accept(
            "%s has no effect on an area-level model, whose rows are direct estimates already. Remove it. The areas' sizes are the population's count."
                .formatted(
                    estimates.weight() != null
                        ? "weight"
                        : model.unit() != null ? "unit" : "[design]"));
      }
    } else {
      unit(specification, sample.sample().isAggregated(), frame).ifPresent(warnings);
    }
    if (estimates.frame().byUnits() && estimates.frame().count() == null) {
      warnings.accept(
          "large_cells has no effect, since a population without count has no cells. Remove it.");
    }
    for (ResponseScale scale : sample.sample().scales()) {
      if (scale.truncated() && !scale.isBounded() && !scale.learnsLambda()) {
        warnings.accept(
            "at_bounds = \"truncate\" has no effect on \"%s\", which has no bound that a value could pass. Give bounds, or remove it."
                .formatted(scale.name()));
      }
    }
    priors(model, sample.sample().layout(), warnings);
    labels(specification, warnings);
    for (Request request : estimates.requests()) {
      if (request.indicator() instanceof Indicator.Custom && request.response() != null) {
        warnings.accept(
            "of(\"%s\") has no effect on the custom statistic \"%s\", whose function gets every response. Remove it."
                .formatted(request.response(), request.indicator().name()));
      }
    }
  }

  /** Warns of contrasts that no factor of the model has taken. */
  static void warnOfContrasts(Constants constants, Consumer<String> warnings) {
    constants.contrasts().keySet().stream()
        .filter(named -> !named.equals(CodingRules.OTHER_FACTORS) && !constants.isFactor(named))
        .forEach(
            named ->
                warnings.accept(
                    "The contrasts of %s have no effect, since the model has no such factor. Name it as the formula does. A column of numbers or dates needs factor() or [levels]."
                        .formatted(named.label())));
  }

  private static Optional<String> unit(
      Specification specification, boolean aggregated, Optional<Table> frame) {
    ModelSettings model = specification.model();
    FrameSettings listing = specification.estimates().frame();
    String unit = model.unit();
    if (unit == null) {
      return Optional.empty();
    }
    if (!listing.includesSample()) {
      return model.panel() || model.formula().groupingColumns().contains(unit)
          ? Optional.empty()
          : Optional.of(
              "unit has nothing to link, since includes_sample is false and panel is off. Remove"
                  + " it.");
    }
    if (aggregated && listing.count() != null) {
      return Optional.of(
          "unit has nothing to link, since a row of trials is matched with its cell by its other"
              + " columns. Remove it.");
    }
    if (listing.count() != null
        && frame.filter(table -> !model.panel() || table.find(unit).isPresent()).isPresent()) {
      return Optional.of(
          "With count, each row of the population is a cell of so many units, and unit (\"%s\") links none of them to the sample. A sampled row stands for one unit of its cell, and the cell's other units are predicted. If a row is one unit, such as a household, remove count, and set members to count it by its persons%s."
              .formatted(unit, model.panel() ? "" : ". Otherwise remove unit"));
    }
    return specification.files().population() == null && !model.panel()
        ? Optional.of(
            "unit has nothing to link, since there is no [population] and panel is off. Add one of"
                + " them, or remove unit.")
        : Optional.empty();
  }

  private static void labels(Specification specification, Consumer<String> warnings) {
    List<String> shown = new ArrayList<>(specification.model().formula().responses());
    specification.allRequests().forEach(request -> shown.addAll(request.by()));
    Optional.ofNullable(specification.model().occasion()).ifPresent(shown::add);
    specification.report().captions().keySet().stream()
        .filter(column -> !shown.contains(column))
        .forEach(
            column ->
                warnings.accept(
                    "The label of \"%s\" has no effect, since that is no response, occasion or column of domains. %s"
                        .formatted(column, Spelling.suggest(column, new LinkedHashSet<>(shown)))));
  }

  private static void priors(ModelSettings model, Layout layout, Consumer<String> warnings) {
    if (layout.blocks() == 0 && !model.unitPrior().equals(CovariancePrior.huangWand())) {
      warnings.accept(
          "The unit prior has no effect, since only normal responses of units have a Sigma. Remove"
              + " it.");
    }
    if (IntStream.range(0, model.formula().random().size())
            .allMatch(term -> model.effectOf(term).prior() != null)
        && !model.clusterPrior().equals(CovariancePrior.huangWand())) {
      warnings.accept(
          "The cluster prior has no effect, since every random term has a prior of its own. Remove"
              + " it.");
    }
  }
}
