package dev.canvass.spec;

import com.google.gson.annotations.SerializedName;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.CodingRules;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Roles;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.runtime.value.Records;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the posterior depends on.
 *
 * @param adaptive whether a fit with a population may add to the model that is written
 * @param levels the columns that the user has made factors, each with its labels in order
 * @param effects the settings of random terms, by the name of the first term that each stands for
 */
public record ModelSettings(
    Formula formula,
    @SerializedName("model") boolean adaptive,
    @Nullable String occasion,
    @SerializedName("occasions") List<String> occasionOrder,
    @Nullable String unit,
    boolean panel,
    boolean perOccasion,
    Map<String, List<String>> levels,
    Map<Expression, Contrasts> contrasts,
    @SerializedName("spread.formula") SpreadFormula spread,
    @SerializedName("response") Map<String, ResponseSettings> responses,
    @SerializedName("effect") Map<String, EffectSettings> effects,
    @SerializedName("prior.cluster") CovariancePrior clusterPrior,
    @SerializedName("prior.unit") CovariancePrior unitPrior) {

  public ModelSettings {
    occasionOrder = List.copyOf(occasionOrder);
    levels = Records.orderedCopy(levels);
    contrasts = Records.orderedCopy(contrasts);
    responses = Records.orderedCopy(responses);
    effects = Records.orderedCopy(effects);
  }

  static ModelSettings of(Formula formula) {
    return new ModelSettings(
        formula,
        /* adaptive= */ true,
        /* occasion= */ null,
        /* occasionOrder= */ List.of(),
        /* unit= */ null,
        /* panel= */ false,
        /* perOccasion= */ true,
        /* levels= */ Map.of(),
        /* contrasts= */ Map.of(),
        SpreadFormula.CONSTANT,
        /* responses= */ Map.of(),
        /* effects= */ Map.of(),
        /* clusterPrior= */ CovariancePrior.huangWand(),
        /* unitPrior= */ CovariancePrior.huangWand());
  }

  /** Refuses columns whose roles contradict each other. */
  public Roles roles() {
    return new Roles(formula, occasion, occasionOrder, unit, panel, perOccasion, spread);
  }

  public CodingRules coding() {
    return new CodingRules(contrasts, Optional.empty());
  }

  public ResponseSettings response(String name) {
    return responses.getOrDefault(name, ResponseSettings.PLAIN);
  }

  /** With every positive sampling error of an area taken as it is given, however small. */
  public ModelSettings withErrorsAsGiven() {
    Map<String, ResponseSettings> changed = new LinkedHashMap<>(responses);
    changed.replaceAll((name, response) -> response.withErrorsAsGiven());
    return Records.with(this, ModelSettings::responses, changed);
  }

  /** One of a grouping's terms, such as g.1, has the grouping's settings where it has none. */
  public EffectSettings effectOf(int term) {
    List<String> names = formula.termNames();
    int first = formula.termsNamed(formula.random().get(term).groupName())[0];
    return effects
        .getOrDefault(names.get(formula.writtenAs(term)), EffectSettings.NONE)
        .orElse(effects.getOrDefault(names.get(first), EffectSettings.NONE));
  }

  /** The terms that were given a structure or neighbours, by their names. */
  public Map<String, EffectSettings> linkedEffects() {
    Map<String, EffectSettings> linked = new LinkedHashMap<>();
    effects.forEach(
        (name, own) -> {
          if (own.structure() != null || own.neighbours() != null) {
            linked.put(name, effectOf(formula.termsNamed(name)[0]));
          }
        });
    return linked;
  }

  /** The prior of each term's Delta. */
  public List<CovariancePrior> termPriors() {
    return IntStream.range(0, formula.random().size())
        .mapToObj(term -> Objects.requireNonNullElse(effectOf(term).prior(), clusterPrior))
        .toList();
  }
}
