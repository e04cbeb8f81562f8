package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.design.SampleDesign;
import dev.canvass.fit.adaptive.Adaptation;
import dev.canvass.fit.adaptive.AdaptiveDescription;
import dev.canvass.formula.variable.CodingRules;
import dev.canvass.formula.variable.Constants;
import dev.canvass.input.InputException;
import dev.canvass.model.added.Additions;
import dev.canvass.model.sample.Extent;
import dev.canvass.model.sample.Identifiability;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.sample.UnloggedExposure;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.sampler.covariance.AdaptivePriors;
import dev.canvass.sampler.covariance.PriorChecks;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sample and the model as it is written, after their checks, and the population's file before
 * it is matched.
 */
final class WrittenModel {
  final Specification specification;

  /** The sample's file, with all its rows. */
  final Table table;

  final SampleTable sample;

  /** With the weights as they are given. */
  final SampleDesign design;

  /** It is absent if nothing is filled in. */
  final Optional<PopulationList> list;

  final Map<String, String> checksums = new LinkedHashMap<>();

  private final WorkerPool pool;
  private final Observer observer;
  private final Consumer<String> warnings;
  private final Optional<SampleTable> stored;

  WrittenModel(
      Specification given,
      @Nullable ChainsReuse reuse,
      WorkerPool pool,
      Observer observer,
      Consumer<String> notes,
      Consumer<String> warnings) {
    this.pool = pool;
    this.observer = observer;
    this.warnings = warnings;
    this.stored = Optional.ofNullable(reuse).map(own -> own.stored().sample());
    this.table = given.readSample(warnings);
    checksums.put("sample", given.files().sample().checksum());
    Specification settled = Settlement.of(given, table, notes, warnings);
    if (reuse != null) {
      settled = reuse.requireSameModel(settled, table, notes);
    }
    ModelSettings model = settled.model();
    FixedBoxCox.describe(given.model(), model, notes);
    // Stored chains hold only with their own reading of dates, and their steps between occasions.
    CodingRules coding =
        stored.map(own -> model.coding().withDates(own.constants().dates())).orElse(model.coding());
    // Structured terms span the population, even where it is not filled in.
    Optional<PopulationList> spanned =
        model.linkedEffects().isEmpty() ? Optional.empty() : readPopulation(settled);
    ExtentReader extent =
        new ExtentReader(
            model,
            table,
            spanned.map(PopulationList::table),
            stored.map(SampleTable::extent).orElse(Extent.NONE),
            warnings);
    this.sample =
        SampleTable.of(
            table,
            model.roles(),
            model.responses(),
            extent.read(),
            new Constants(table, coding),
            Additions.NONE,
            warnings);
    IdleSettings.warnOfContrasts(sample.constants(), warnings);
    extent.notes.forEach(notes);
    this.specification = FormulaSettling.adopt(settled, sample.roles().formula());
    requireSuitableScheme();
    if (reuse == null) {
      UnloggedExposure.check(sample, warnings);
    } else {
      reuse.requireSameSample(sample);
    }
    this.design = Designs.of(specification, sample, warnings);
    int[] between = Identifiability.require(sample.sample(), sample.table().source(), warnings);
    PriorChecks.require(priors(sample), sample.sample(), between, warnings);
    this.list =
        specification.sampler().parametersOnly()
            ? Optional.empty()
            : spanned.or(() -> readPopulation(specification));
  }

  /**
   * The sample of the model that is fitted. Stored chains keep their own additions, and a fit
   * without a population has none.
   */
  SampleTable fitted() {
    Additions additions;
    if (stored.isPresent()) {
      Additions own = stored.get().additions();
      additions =
          list.map(read -> Adaptation.extended(own, sample, specification, read)).orElse(own);
    } else {
      additions = wanted();
    }
    return additions.made()
        ? sample.with(additions, specification.model().roles(), specification.model().responses())
        : sample;
  }

  /**
   * Says what stored chains lack of a new adaptive fit. It scans the census, so it comes before the
   * match.
   */
  void nameWhatNeedsARefit(SampleTable fitted, Consumer<String> notes) {
    if (stored.isEmpty() || list.isEmpty() || !specification.inquiry(fitted).calibrated()) {
      return;
    }
    if (fitted.additions().made()) {
      AdaptiveDescription.ofLackingTerms(
          Adaptation.lacking(fitted, specification, list.get(), notes), warnings);
    } else {
      AdaptiveDescription.ofChainsWithout(wanted(), notes, warnings);
    }
  }

  /** What a new fit adds. */
  private Additions wanted() {
    return list.filter(read -> specification.model().adaptive())
        .map(read -> Adaptation.of(sample, specification, read))
        .orElse(Additions.NONE);
  }

  Priors priors(SampleTable fitted) {
    ModelSettings model = specification.model();
    return Priors.of(
        AdaptivePriors.of(model.termPriors(), fitted), model.unitPrior(), fitted.sample());
  }

  private void requireSuitableScheme() {
    Sample numbers = sample.sample();
    if (specification.sampler().centred()
        && (!numbers.isGaussian() || numbers.layout().isStructured())) {
      throw new InputException(
          "scheme = \"centred\" cannot be combined with %s: its steps hold for normal responses and independent terms alone. Remove it, to get the default scheme."
              .formatted(
                  numbers.isGaussian() ? "a structured term" : "a family other than the normal"));
    }
  }

  private Optional<PopulationList> readPopulation(Specification settled) {
    TableSource source = settled.files().population();
    if (source == null) {
      return Optional.empty();
    }
    List<List<String>> added = stored.map(own -> own.additions().groupings()).orElse(List.of());
    PopulationList read =
        new PopulationList(settled, source, table, added, pool, observer, warnings);
    checksums.put("population", source.checksum());
    return Optional.of(read);
  }
}
