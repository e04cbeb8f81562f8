package dev.canvass.fit;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.input.InputException;
import dev.canvass.model.added.Additions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.runtime.value.Records;
import dev.canvass.spec.ChangedSetting;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.FittedModel;
import dev.canvass.spec.Learnt;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Holds a job to the model and the sample of stored chains, which it fills in from. Its population,
 * estimates and report may differ from theirs.
 */
record ChainsReuse(FittedModel stored) {
  private static final String APOSTROPHES = "apostrophes";
  private static final String REMEDY =
      " Stored chains hold only for the sample and model that made them: run canvass fit.";

  /** Returns the specification with the chains' sampler, and their reading of apostrophes. */
  Specification prepare(Specification given, Consumer<String> warnings) {
    SamplerSettings sampler = stored.specification().sampler();
    // A setting at its default may not have been given, so only the others count.
    List<String> stated = samplerKeysBeside(SamplerSettings.DEFAULT, given);
    List<String> idle =
        samplerKeysBeside(sampler, given).stream().filter(stated::contains).sorted().toList();
    if (!idle.isEmpty()) {
      warnings.accept(
          "Under [sampler], %s had no effect: the stored chains were made otherwise. To change them, run canvass fit."
              .formatted(Spelling.list(idle)));
    }
    Specification prepared = given.with(Specification::sampler, sampler);
    return stored.specification().files().sample() instanceof TableSource.OnDisk before
            && "keep".equals(before.format().settings().get(APOSTROPHES))
            && given.files().sample() instanceof TableSource.OnDisk now
            && !now.format().settings().containsKey(APOSTROPHES)
        ? prepared.with(
            DataFiles::sample,
            new TableSource.OnDisk(now.file(), now.format().with(APOSTROPHES, "keep")))
        : prepared;
  }

  /**
   * Refuses a model whose posterior is another. Returns it with the stored settings of the
   * responses, since an earlier release may have settled those otherwise. Chains that were fitted
   * as written stay so, since their model file may be older than the adaptive default, or a flag
   * overrode it.
   */
  Specification requireSameModel(Specification settled, Table sample, Consumer<String> notes) {
    ModelSettings before = stored.specification().model();
    Specification same = settled;
    if (settled.model().adaptive() && !before.adaptive()) {
      notes.accept("The model is taken as written, since the stored chains were fitted so.");
      same = settled.with(ModelSettings::adaptive, false);
    }
    requireSame(essentials(FixedBoxCox.settle(before, sample)), essentials(same.model()));
    for (String name : before.formula().responses()) {
      same = same.withEntry(ModelSettings::responses, name, before.response(name));
    }
    return same;
  }

  /** Refuses a sample with other values. One that was only saved in another form is the same. */
  void requireSameSample(SampleTable written) {
    Additions additions = stored.sample().additions();
    if (!additions.made()) {
      requireSameNumbers(stored.sample(), written);
      return;
    }
    // The additions apply only to the same written columns, and may read further ones.
    ModelSettings model = stored.specification().model();
    requireSameNumbers(
        stored.sample().with(Additions.NONE, model.roles(), model.responses()), written);
    requireSameNumbers(stored.sample(), written.with(additions, model.roles(), model.responses()));
  }

  private void requireSameNumbers(SampleTable fitted, SampleTable other) {
    if (!fitted.extent().ofPosterior().equals(other.extent().ofPosterior())) {
      throw new InputException(
          "The areas, neighbours or occasions have changed since the chains were made, and a"
              + " structured term spans all of those in the population."
              + REMEDY);
    }
    Sample before = fitted.sample();
    Sample now = other.sample();
    String source = other.table().source();
    if (before.rows() != now.rows()) {
      throw sampleChanged(
          "it had %d usable rows, and %s has %d.".formatted(before.rows(), source, now.rows()));
    }
    if (!before.layout().equals(now.layout())
        || !fitted.groups().labels().equals(other.groups().labels())) {
      requireSameLevels(other);
      throw sampleChanged(source + " has other clusters, occasions or factor levels.");
    }
    double[][] storedColumns = columns(fitted);
    double[][] newColumns = columns(other);
    for (int row = 0; row < now.rows(); row++) {
      if (!Arrays.equals(numbers(storedColumns, row), numbers(newColumns, row))) {
        requireSameLevels(other);
        throw sampleChanged(
            "row %d of %s differs.".formatted(other.table().rowNumber(row), source));
      }
    }
    if (!Arrays.deepEquals(before.units(), now.units())) {
      throw sampleChanged("the units' ids link other rows.");
    }
  }

  /** Stated levels are a change only if they change the sample's numbers. */
  private void requireSameLevels(SampleTable other) {
    ModelSettings model = stored.specification().model();
    requireSame(
        Records.with(model, ModelSettings::levels, Learnt.levelsOf(stored.sample())),
        Records.with(model, ModelSettings::levels, Learnt.levelsOf(other)));
  }

  private void requireSame(ModelSettings before, ModelSettings now) {
    Specification common = stored.specification();
    List<ChangedSetting> differences =
        ChangedSetting.between(
            common.with(Specification::model, before), common.with(Specification::model, now));
    if (!differences.isEmpty()) {
      throw new InputException(
          "The model has changed since the chains were made: %s.%s"
              .formatted(ChangedSetting.describe(differences), REMEDY));
    }
  }

  /**
   * One form for all the ways to state a model. The levels and the neighbours are left out, since
   * {@link #requireSameSample} judges them by their effect.
   */
  private static ModelSettings essentials(ModelSettings settled) {
    Formula written = Formula.parse(settled.formula().text());
    ModelSettings model =
        Records.with(settled.withErrorsAsGiven(), ModelSettings::formula, written);
    // Whether errors are modelled is settled by the population, which may differ.
    Map<String, ResponseSettings> responses = new LinkedHashMap<>(model.responses());
    responses.replaceAll((name, response) -> response.withErrorsModelled(false));
    model = Records.with(model, ModelSettings::responses, responses);
    List<CovariancePrior> priors = model.termPriors();
    CovariancePrior shared =
        priors.stream().distinct().count() == 1 ? priors.get(0) : CovariancePrior.huangWand();
    Map<String, EffectSettings> effects = new LinkedHashMap<>();
    for (int term = 0; term < priors.size(); term++) {
      effects.put(
          written.termNames().get(term),
          new EffectSettings(
              model.effectOf(term).structureOrIndependent(),
              null,
              priors.get(term).equals(shared) ? null : priors.get(term)));
    }
    model = Records.with(model, ModelSettings::effects, effects);
    model = Records.with(model, ModelSettings::clusterPrior, shared);
    return Records.with(model, ModelSettings::levels, Map.of());
  }

  /** The keys under [sampler] in which a specification differs from some settings. */
  private static List<String> samplerKeysBeside(SamplerSettings others, Specification given) {
    return ChangedSetting.between(given.with(Specification::sampler, others), given).stream()
        .map(difference -> difference.key().substring("sampler.".length()))
        .toList();
  }

  private static InputException sampleChanged(String how) {
    return new InputException("The sample has changed since the chains were made: " + how + REMEDY);
  }

  private static double[][] columns(SampleTable table) {
    Sample sample = table.sample();
    return Stream.concat(
            Stream.of(table.groups().codes(), sample.occasion())
                .map(codes -> Arrays.stream(codes).asDoubleStream().toArray()),
            Stream.of(sample.design(), sample.y(), sample.trials(), sample.errors())
                .flatMap(Arrays::stream)
                .filter(column -> column.length > 0))
        .toArray(double[][]::new);
  }

  private static double[] numbers(double[][] columns, int row) {
    return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
  }
}
