package dev.canvass.fit;

import dev.canvass.check.Assessment;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.check.prediction.Refits;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.benchmark.Benchmark;
import dev.canvass.design.benchmark.Benchmarked;
import dev.canvass.design.calibration.FillInCalibration;
import dev.canvass.design.weighting.WeightedFit;
import dev.canvass.fit.adaptive.AdaptiveDescription;
import dev.canvass.fit.adaptive.UnitTerm;
import dev.canvass.gibbs.Draws;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Scheme;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Identifiability;
import dev.canvass.model.sample.RecurringLabels;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.fill.Calibrations;
import dev.canvass.population.fill.ClosedForm;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.KnownCovariances;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.sampler.Sweep;
import dev.canvass.sampler.covariance.PriorChecks;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.spec.FittedModel;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A survey fit whose inputs have passed every check. It goes from chains to fill-in to results. */
public final class Job {
  private final Specification specification;
  private final Observer observer;
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, String> checksums;
  private final SampleTable sample;
  private final SampleDesign design;
  private final Priors priors;
  private final PopulationList.@Nullable Matched matched;
  private final @Nullable Population population;
  private final @Nullable WeightedFit weighting;
  private final Withholding withholding;
  private final List<Benchmark> benchmarks;
  private final List<DomainMap> maps;
  private final List<String> notes = new ArrayList<>();

  /** Reads and checks the inputs. All bad input is refused here, before any sampling. */
  public Job(Specification specification, Observer observer) {
    this(specification, observer, new LocalPool(specification.run().threads()));
  }

  /** The pool streams a large census. A remote one fills in any population. */
  public Job(Specification given, Observer observer, WorkerPool pool) {
    this(given, observer, pool, null);
  }

  /**
   * A job that is to fill in from stored chains. It takes their sampler's settings, and refuses
   * another model or sample.
   */
  public static Job reusing(
      FittedModel stored, Specification given, Observer observer, WorkerPool pool) {
    ChainsReuse reuse = new ChainsReuse(stored);
    return new Job(reuse.prepare(given, observer::warn), observer, pool, reuse);
  }

  private Job(
      Specification given, Observer observer, WorkerPool pool, @Nullable ChainsReuse reuse) {
    this.observer = observer;
    given.newSampler();
    if (given.files().population() == null && !given.allRequests().isEmpty()) {
      throw new InputException(
          "Estimates need a list of the population. Add [population] with its file.");
    }
    WrittenModel written = new WrittenModel(given, reuse, pool, observer, notes::add, this::warn);
    this.checksums = written.checksums;
    this.sample = written.fitted();
    this.specification =
        written.specification.with(
            SamplerSettings::warmup,
            written.specification.sampler().warmupOf(sample.additions().made()));
    UnitTerm.warnIfUntied(sample, this::warn);
    this.priors = written.priors(sample);
    written.nameWhatNeedsARefit(sample, notes::add);
    Optional<PopulationList> list = written.list;
    this.matched = list.map(read -> read.match(sample)).orElse(null);
    Layout layout = sample.sample().layout();
    this.design =
        list.isEmpty() || layout.areaLevel()
            ? written.design
            : Designs.scaledToPopulation(
                specification, written.design, list.get().table(), layout.occasions(), notes::add);
    this.population = matched == null ? null : matched.population();
    FactorLevels.check(
        specification, written.table, population().map(listed -> listed.frame.table()), this::warn);
    this.weighting =
        specification.estimates().weightedFit() && !isCalibrated() && !sample.additions().made()
            ? weighting()
            : null;
    if (specification.estimates().weightedFit() && isCalibrated()) {
      notes.add("weighted_fit is not needed, since the calibrated fill-in uses the weights.");
    }
    this.withholding =
        new Withholding(
            sample,
            weighting == null ? new double[0] : fittedWeights(),
            specification.report().leastRespondents());
    this.benchmarks =
        population == null
            ? List.of()
            : BenchmarkReader.readAll(specification, population, design, this::warn);
    this.maps = DomainMap.readAll(specification, population, this::warn);
    IdleSettings.warn(
        specification, sample, population().map(listed -> listed.frame.table()), this::warn);
    List<String> domains =
        specification.allRequests().stream().flatMap(request -> request.by().stream()).toList();
    RecurringLabels.check(
            sample, domains, population == null ? null : population.frame.table(), this::warn)
        .ifPresent(notes::add);
  }

  private WeightedFit weighting() {
    if (specification.sampler().parametersOnly()) {
      throw new InputException(
          "weighted_fit cannot be combined with --parameters-only, which keeps no effects to weigh."
              + " Remove one of them.");
    }
    return new WeightedFit(
        sample,
        design,
        population(),
        priors.coefficientPrecisions(),
        specification.sampler().seed(),
        specification.sampler().symmetricNoise(),
        this::warn);
  }

  /** Whether the fill-in is held to the weighted sample. */
  public boolean isCalibrated() {
    return population != null && population.inquiry.calibrated();
  }

  /**
   * Whether the draws themselves are shifted by the weights, as weighted_fit asks of a fit that is
   * not calibrated.
   */
  public boolean isWeighted() {
    return weighting != null;
  }

  public Specification specification() {
    return specification;
  }

  public SampleTable sample() {
    return sample;
  }

  public SampleDesign design() {
    return design;
  }

  public Optional<Population> population() {
    return Optional.ofNullable(population);
  }

  /** The maps of the columns that some estimate is broken down by. */
  public List<DomainMap> maps() {
    return maps;
  }

  /** The SHA-256 of the "sample" and the "population" as they were read. */
  public Map<String, String> checksums() {
    return Collections.unmodifiableMap(checksums);
  }

  public Withholding withholding() {
    return withholding;
  }

  public Priors priors() {
    return priors;
  }

  /** Findings of the inputs that need no warning. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Refuses what {@link #run} would refuse before its first sweep. */
  public void requireRunnable() {
    requireHeapForSampling();
    specification.newSampler().requireFeasible(sweep(sample.sample(), true).model);
  }

  /** The steps that a fit runs. */
  public String describeSweep() {
    return sweep(sample.sample(), false).describe();
  }

  private Sweep sweep(Sample data, boolean keepsExtras) {
    SamplerSettings sampler = specification.sampler();
    return new Sweep(
        data,
        priors,
        sampler.centred(),
        SamplerSettings.runnable(sampler.replacements()),
        SamplerSettings.runnable(sampler.additions()),
        keepsExtras);
  }

  /**
   * Samples and fills in.
   *
   * @param checkpoints a folder to save in and to continue from
   */
  public Results run(@Nullable Path checkpoints) {
    requireHeapForSampling();
    Sweep sweep = sweep(sample.sample(), !specification.sampler().parametersOnly());
    SurveyModel model = sweep.model;
    Scheme<ChainState> scheme = sweep.scheme();
    Sampler sampler = specification.newSampler().onProgress(observer.stage("Sampling"));
    Draws draws =
        checkpoints == null ? sampler.run(model, scheme) : sampler.run(model, scheme, checkpoints);
    return finish(Posterior.of(sample.sample(), model.places, draws), checkpoints);
  }

  /** Fills in from draws that were made before. */
  public Results rerun(Posterior posterior) {
    new HeapNeeds(sample.sample(), population, specification).require(posterior.draws(), true);
    return finish(posterior, null);
  }

  private Results finish(Posterior chains, @Nullable Path checkpoints) {
    Posterior posterior =
        weighting == null ? chains : weighting.apply(chains, specification.run().threads());

    Optional<FillInCalibration> calibration =
        population()
            .filter(listed -> isCalibrated())
            .map(
                listed ->
                    new FillInCalibration(
                        posterior,
                        listed,
                        design,
                        specification.sampler().seed(),
                        specification.run().threads()));
    Calibrations calibrations =
        calibration.isPresent() ? calibration.get() : Calibrations.none(sample.sample().layout());
    Optional<Benchmarked> estimates =
        Optional.ofNullable(matched)
            .map(
                listed ->
                    listed.fillIn(
                        calibration.map(FillInCalibration::posterior).orElse(posterior),
                        calibrations,
                        specification,
                        observer.stage("Filling in"),
                        checkpoints))
            .map(
                filled ->
                    Benchmarked.of(
                        filled,
                        benchmarks,
                        withholding.leastRespondents(),
                        specification.sampler().seed(),
                        specification.run().threads(),
                        this::warn));
    List<EstimateRow> rows =
        estimates
            .map(
                draws ->
                    withholding.rows(
                        EstimateRow.all(draws, posterior, design, specification),
                        draws.exact(),
                        draws.withheld(),
                        this::warn))
            .orElse(List.of());
    List<String> findings = new ArrayList<>(notes);
    findings.addAll(new AdaptiveDescription(sample).lines(posterior));
    calibration.ifPresent(made -> findings.add(AdaptiveDescription.of(made, design)));
    estimates.ifPresent(
        draws ->
            findings.addAll(
                EstimateWarnings.review(draws, rows, posterior, isWeighted(), this::warn)));
    // The weighted draws' independent noise would hide chains that mix badly.
    List<Summary> ofChains = chains.summaries(specification.run().threads());
    return new Results(
        this,
        posterior,
        chains,
        calibration.orElse(null),
        withholding.parameters(
            weighting == null ? ofChains : posterior.summaries(specification.run().threads())),
        calibration.map(FillInCalibration::mean).orElse(null),
        estimates.map(Benchmarked::exact).orElse(null),
        rows,
        Verdict.of(
            Stream.concat(
                    ofChains.stream(),
                    rows.stream().filter(row -> !row.isWithheld()).map(EstimateRow::summary))
                .toList()),
        findings,
        List.copyOf(warnings));
  }

  /** The estimates for known covariances, with normal intervals. */
  public List<EstimateRow> closedForm(double[] delta, double[][] sigmas) {
    if (!benchmarks.isEmpty() || specification.estimates().weightedFit()) {
      throw new InputException(
          "The closed form cannot be combined with a benchmark or a weighted fit, which work on"
              + " draws. Fit the model instead.");
    }
    ClosedForm closed =
        new ClosedForm(
            population()
                .orElseThrow(
                    () -> new InputException("Estimates need a list of the population. Add it.")),
            () ->
                new KnownCovariances(
                    new SurveyModel(sample.sample(), priors, SurveyModel.Shortcut.BATCHED, false),
                    delta,
                    sigmas));
    return withholding.rows(
        EstimateRow.all(closed, design, specification.report().cvLimit()),
        closed.estimates(),
        Set.of(),
        this::warn);
  }

  Assessment assess(Results results) {
    Posterior posterior = results.unweighted();

    return Assessment.of(
        new Assessment.Fit(
            sample,
            posterior,
            results.posterior(),
            Optional.ofNullable(results.calibrations()),
            priors,
            population(),
            design,
            fittedWeights(),
            isWeighted() || isCalibrated(),
            withholding.leastRespondents()),
        () ->
            LeaveOneOut.of(
                posterior,
                (part, index) -> refit(part, index, posterior),
                specification.run().threads(),
                observer.stage("Checking")),
        specification.sampler().seed(),
        specification.run().threads());
  }

  /** The fitted rows' weights, or an empty array if the sample has none. */
  private double[] fittedWeights() {
    return !design.hasWeights() || sample.sample().layout().areaLevel()
        ? new double[0]
        : Vectors.pick(design.weights(), sample.all().fitted());
  }

  private Posterior refit(Sample part, int index, Posterior full) {
    PriorChecks.require(
        priors, part, Identifiability.require(part, "", warning -> {}), warning -> {});
    Sweep sweep = sweep(part, true);
    Sampler sampler =
        specification
            .newSampler()
            .chains(1)
            .draws(Refits.draws(full, sample.additions().made()))
            .thin(full.thin())
            .seed(specification.sampler().seed() + 1 + index);
    return Posterior.of(part, sweep.model.places, sampler.run(sweep.model, sweep.scheme()));
  }

  private void requireHeapForSampling() {
    long draws = (long) specification.sampler().chains() * specification.sampler().draws();
    new HeapNeeds(sample.sample(), population, specification).require(draws, false);
  }

  private void warn(String text) {
    warnings.add(text);
    observer.warn(text);
  }
}
