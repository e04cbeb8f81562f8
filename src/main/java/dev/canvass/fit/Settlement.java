package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Completes a specification with what the sample's table tells, and what its settings imply. */
final class Settlement {
  private Settlement() {}

  /**
   * Every response gets explicit settings, so that a later change of a default cannot alter a
   * stored fit.
   */
  static Specification of(
      Specification given, Table sample, Consumer<String> notes, Consumer<String> warnings) {
    Specification counted =
        BinomialResponse.settle(suitedToSteps(given, notes), sample, notes, warnings);
    ModelSettings model = FixedBoxCox.settle(counted.model(), sample);
    Map<String, ResponseSettings> responses = new LinkedHashMap<>(model.responses());
    model
        .formula()
        .responses()
        .forEach(
            name ->
                responses.put(
                    name, AreaVariances.settle(name, model.response(name), counted, sample)));
    return FormulaSettling.writeOutDot(
        counted.with(ModelSettings::responses, responses), sample, notes);
  }

  /** Steps that the user has chosen know only the unknowns of the model as it is written. */
  private static Specification suitedToSteps(Specification given, Consumer<String> notes) {
    SamplerSettings sampler = given.sampler();
    boolean ownSteps = !sampler.replacements().isEmpty() || !sampler.additions().isEmpty();
    if (!given.model().adaptive() || !(ownSteps || sampler.centred())) {
      return given;
    }
    notes.accept(
        "The model is fitted as written, since it has %s."
            .formatted(ownSteps ? "a step of your own" : "the centred scheme"));
    return given.with(ModelSettings::adaptive, false);
  }
}
