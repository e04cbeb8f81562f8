package dev.canvass.spec;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.file.FormulaEscape;
import dev.canvass.data.table.time.DateUnit;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.model.added.Additions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.sample.Extent;
import dev.canvass.prior.CovariancePrior;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * What chains.h5 says of its model in formats 1 to 8: a definition in TOML, and attributes. The
 * defaults here are those formats' own, and never follow the model file's.
 *
 * @param weighted whether the file has a weighted fit
 * @param termPriors the description of each term's prior
 */
public record TomlDefinition(
    int formatVersion,
    String text,
    Extent extent,
    boolean weighted,
    List<String> termPriors,
    String unitPrior,
    boolean centred,
    int chains,
    int warmup,
    int draws,
    int thin,
    long seed) {

  /** These formats store no estimates and no report, so those settings are the defaults. */
  public FittedModel upgrade(Table fittedRows) {
    Section top = new Section(fittedRows.source(), "", ModelText.parse(text, fittedRows.source()));
    Learnt learnt =
        new Learnt(
            entries(top, "learnt", TomlDefinition::numbers),
            entries(top, "learnt_orders", Section::labels),
            entries(
                top,
                "learnt_dates",
                (dates, column) -> DateUnit.valueOf(dates.text(column).orElseThrow())),
            entries(top, "levels", Section::labels),
            extent,
            Additions.NONE,
            Map.of());
    ModelSettings model = model(top, learnt, fittedRows);
    Specification specification =
        Specification.of(model.formula(), sampleFile(fittedRows))
            .with(Specification::model, model)
            .with(Specification::sampler, sampler());
    FittedModel fitted =
        FittedModel.of(
            top.read("contrasts", specification, ContrastsSection::read), learnt, fittedRows);
    return new FittedModel(withTermPriors(fitted.specification()), fitted.sample());
  }

  private ModelSettings model(Section top, Learnt learnt, Table rows) {
    Map<String, EffectSettings> effects = new LinkedHashMap<>();
    extent
        .effects()
        .forEach((term, own) -> effects.put(term, new EffectSettings(own.structure(), null, null)));
    return new ModelSettings(
        Formula.parse(top.text("formula").orElseThrow()),
        /* adaptive= */ false,
        top.text("occasion").orElse(null),
        top.labels("occasions"),
        top.text("unit").orElse(null),
        top.flag("panel").orElse(false),
        top.flag("per_occasion").orElse(true),
        learnt.levels(),
        /* contrasts= */ Map.of(),
        SpreadFormula.parse(
            top.section("spread").flatMap(own -> own.text("formula")).orElse("~ 1")),
        entries(
            top, "response", (all, name) -> response(all.section(name).orElseThrow(), name, rows)),
        effects,
        PriorSection.described(termPriors.get(0)),
        PriorSection.described(unitPrior));
  }

  private static ResponseSettings response(Section keys, String name, Table rows) {
    ResponseSettings response =
        new StoredResponse(
                keys.text("family").orElse(StoredResponse.NORMAL),
                keys.text("trials").orElse(null),
                keys.text("success").orElse(null),
                keys.text("transform").orElse("identity"),
                keys.number("lambda").orElse(null),
                keys.number("shift").orElse(0.0),
                keys.has("bounds")
                    ? keys.numbers("bounds")
                    : List.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                keys.text("at_bounds").orElse("censor"),
                keys.number("step").orElse(null),
                keys.text(SamplingError.STANDARD_ERROR).orElse(null),
                keys.text(SamplingError.VARIANCE).orElse(null),
                /* errorsAsGiven= */ false,
                /* errorsModelled= */ false)
            .settings();
    // Early releases fitted errors that were zero but for rounding, which are now set aside.
    SamplingError error = response.error();
    return error == null || error.zeros(rows, name).isEmpty()
        ? response
        : response.withErrorsAsGiven();
  }

  private SamplerSettings sampler() {
    return new SamplerSettings(
        centred,
        chains,
        warmup,
        draws,
        thin,
        seed,
        /* parametersOnly= */ false,
        /* replacements= */ Map.of(),
        /* additions= */ Map.of(),
        /* symmetricNoise= */ !weighted || formatVersion >= 8);
  }

  /** Early releases kept the apostrophe before a label such as '-5 to 0, which is now dropped. */
  private static TableSource sampleFile(Table rows) {
    boolean kept =
        rows.columns().stream()
            .flatMap(column -> IntStream.range(0, column.rows()).mapToObj(column::asWritten))
            .anyMatch(FormulaEscape::isEscaped);
    return new TableSource.OnDisk(
        SpecificationJson.NO_PATH,
        kept ? FileFormat.DETECTED.with("apostrophes", "keep") : FileFormat.DETECTED);
  }

  private Specification withTermPriors(Specification shared) {
    if (termPriors.stream().distinct().count() == 1) {
      return shared;
    }
    Formula formula = shared.model().formula();
    Specification own = shared;
    for (int term = 0; term < formula.written().size(); term++) {
      CovariancePrior prior = PriorSection.described(termPriors.get(term));
      own = own.withEffect(formula.termNames().get(term), EffectSettings::prior, prior);
    }
    return own;
  }

  private static <T> Map<String, T> entries(
      Section top, String name, BiFunction<Section, String, T> reader) {
    Map<String, T> values = new LinkedHashMap<>();
    top.section(name)
        .ifPresent(table -> table.keys().forEach(key -> values.put(key, reader.apply(table, key))));
    return values;
  }

  private static double[] numbers(Section section, String key) {
    return section.list(key).orElseThrow().stream()
        .mapToDouble(value -> ((Number) value).doubleValue())
        .toArray();
  }
}
