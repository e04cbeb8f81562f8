package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Completes a specification with what only the sample's table can tell. */
final class Settlement {
  private Settlement() {}

  /**
   * Every response gets explicit settings, so that a later change of a default cannot alter a
   * stored fit.
   */
  static Specification of(
      Specification given, Table sample, Consumer<String> notes, Consumer<String> warnings) {
    Specification counted = BinomialResponse.settle(given, sample, notes, warnings);
    ModelSettings model = FixedBoxCox.settle(counted.model(), sample);
    Map<String, ResponseSettings> responses = new LinkedHashMap<>(model.responses());
    model.formula().responses().forEach(name -> responses.put(name, model.response(name)));
    return FormulaSettling.writeOutDot(
        counted.with(ModelSettings::responses, responses), sample, notes);
  }
}
