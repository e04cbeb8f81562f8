package dev.canvass.job;

import dev.canvass.design.DesignSettings;
import dev.canvass.design.PopulationSize;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.WeightScaling;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Formula.Bar;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.CodingRules;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import dev.canvass.model.family.Counting;
import dev.canvass.model.family.ResponseSettings;
import dev.canvass.model.family.SamplingError;
import dev.canvass.model.family.Trials;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Request;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sample.AreaRows;
import dev.canvass.sample.Roles;
import dev.canvass.sample.SampleTable;
import dev.canvass.sampler.ChainState;
import dev.canvass.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a user says about a survey fit, whether in a model file or from Java. */
public final class Settings {
  /** The value of {@link #thin} that has the warm-up choose. */
  public static final int AUTOMATIC = 0;

  /** A {@link Job} completes it from the sample. */
  public Formula formula;

  public final Source sample;
  public @Nullable String occasion;
  public List<String> occasionOrder = List.of();
  public @Nullable String unit;
  public @Nullable String weight;
  public @Nullable DesignSettings design;
  public boolean panel;
  public boolean perOccasion = true;

  /** The columns that are factors by the user's word, each with its labels in order. */
  public final Map<String, List<String>> levels = new LinkedHashMap<>();

  public CodingRules coding = CodingRules.DEFAULT;
  public SpreadFormula spread = SpreadFormula.CONSTANT;

  public @Nullable Source population;
  public FrameSettings frame = new FrameSettings(null, false, 0, false);
  public final Map<String, ResponseSettings> responses = new LinkedHashMap<>();
  public final List<Request> requests = new ArrayList<>();
  public final List<BenchmarkSettings> benchmarks = new ArrayList<>();

  /** By the column whose domains they show. */
  public final Map<String, MapFile> maps = new LinkedHashMap<>();

  public CovariancePrior clusterPrior = CovariancePrior.huangWand();

  /** The priors of the terms that have their own, by the term's place in the formula. */
  public final Map<Integer, CovariancePrior> effectPriors = new TreeMap<>();

  /** The terms with a structure or neighbours, by the name of the first that each stands for. */
  final Map<String, EffectSettings> effects = new LinkedHashMap<>();

  public CovariancePrior unitPrior = CovariancePrior.huangWand();

  public boolean centred;
  public final Map<String, Update<ChainState>> replacements = new LinkedHashMap<>();
  public CvLimit cvLimit = CvLimit.DEFAULT;

  /** The report's, or empty for one made of the responses' names. */
  public String title = "";

  /** By the response, the occasion or the column of domains that they name. */
  public final Map<String, Caption> captions = new LinkedHashMap<>();

  public int chains = 4;
  public int warmup = 1000;
  public int draws = 1000;
  public int thin = AUTOMATIC;
  public long seed = 1;

  /** False where chains stored in format 6 or 7 hold weighted draws that must be made again. */
  public boolean symmetricNoise = true;

  public int threads = Runtime.getRuntime().availableProcessors();
  public boolean parametersOnly;

  /** A census of more rows is streamed, in slices of about so many. */
  public int sliceRows = 500_000;

  /** Warnings of the model file's keys that have no effect. */
  final List<String> remarks = new ArrayList<>();

  /** The model file as it was written, if there is one. */
  public String text = "";

  /** The sample of the stored chains that a job fills in from, if it makes none of its own. */
  @Nullable SampleTable stored;

  public Settings(Formula formula, Source sample) {
    this.formula = formula;
    this.sample = sample;
  }

  /** A snapshot, which later changes to these settings do not reach. */
  public Settings copy() {
    return withSample(sample);
  }

  /** A copy that reads its sample from another source. */
  public Settings withSample(Source sample) {
    Settings copy = new Settings(formula, sample);
    copy.occasion = occasion;
    copy.occasionOrder = occasionOrder;
    copy.unit = unit;
    copy.weight = weight;
    copy.design = design;
    copy.cvLimit = cvLimit;
    copy.panel = panel;
    copy.perOccasion = perOccasion;
    copy.spread = spread;
    copy.coding = coding;
    copy.population = population;
    copy.frame = frame;
    copy.clusterPrior = clusterPrior;
    copy.unitPrior = unitPrior;
    copy.centred = centred;
    copy.chains = chains;
    copy.warmup = warmup;
    copy.draws = draws;
    copy.thin = thin;
    copy.seed = seed;
    copy.symmetricNoise = symmetricNoise;
    copy.threads = threads;
    copy.parametersOnly = parametersOnly;
    copy.sliceRows = sliceRows;
    copy.text = text;
    copy.stored = stored;
    copy.title = title;
    copy.captions.putAll(captions);
    copy.levels.putAll(levels);
    copy.responses.putAll(responses);
    copy.requests.addAll(requests);
    copy.benchmarks.addAll(benchmarks);
    copy.maps.putAll(maps);
    copy.effects.putAll(effects);
    copy.remarks.addAll(remarks);
    copy.effectPriors.putAll(effectPriors);
    copy.replacements.putAll(replacements);
    return copy;
  }

  /** Every file that a fit reads, and that no result may replace. */
  public List<Path> inputFiles() {
    List<Path> files = new ArrayList<>();
    List<@Nullable Source> sources = new ArrayList<>(Arrays.asList(sample, population));
    effects.values().stream()
        .map(EffectSettings::neighbours)
        .filter(Objects::nonNull)
        .forEach(neighbours -> sources.add(neighbours.source()));
    for (BenchmarkSettings benchmark : benchmarks) {
      if (benchmark.target() instanceof BenchmarkSettings.TableTarget table) {
        sources.add(table.source());
      }
    }
    for (Source source : sources) {
      if (source instanceof Source.OnDisk input) {
        files.add(input.file());
      }
    }
    maps.values().forEach(map -> files.add(map.file()));
    return files;
  }

  /** One of a grouping's terms, such as g.1, starts from the grouping's settings. */
  public void changeEffect(String term, UnaryOperator<EffectSettings> change) {
    int first = formula.termsNamed(term)[0];
    String name = formula.termNames().get(first);
    String ofGrouping =
        formula.termNames().get(formula.termsNamed(formula.random().get(first).groupName())[0]);
    effects.put(
        name,
        change.apply(
            effects.getOrDefault(name, effects.getOrDefault(ofGrouping, EffectSettings.PLAIN))));
  }

  /** Has a job read the sample as some stored chains did, since they hold for no other reading. */
  public void readSampleAs(SampleTable fitted) {
    stored = fitted;
    if (AreaRows.holdsRoundingError(fitted)) {
      takeErrorsAsGiven();
    }
  }

  void takeErrorsAsGiven() {
    responses.replaceAll((name, response) -> response.withErrorsAsGiven());
  }

  /** Sets a fixed thinning. */
  public void thinBy(int sweeps) {
    new Sampler().thin(sweeps);
    thin = sweeps;
  }

  /** The sample's table, with the stated levels. Other tables take them from it. */
  Table readSample(Consumer<String> warnings) {
    return sample.read(warnings).withLevels(levels);
  }

  public Roles roles() {
    return new Roles(formula, occasion, occasionOrder, unit, panel, perOccasion, spread);
  }

  /** Those that were made, and those that the benchmarks need. */
  public List<Request> allRequests() {
    return Stream.concat(
            requests.stream(),
            benchmarks.stream()
                .flatMap(each -> each.requests(requests, formula.responses()).stream()))
        .toList();
  }

  public boolean weightedFit() {
    return design != null && design.weightedFit();
  }

  /** Without a design, the sampling units are guessed from the model's terms. */
  SampleDesign designOf(SampleTable fitted, Consumer<String> warnings) {
    GuessedUnits guessed = GuessedUnits.of(fitted);
    return SampleDesign.of(
        fitted.all(),
        fitted.all().occasions(fitted.roles(), fitted.sample()),
        fitted.sample().layout().occasions().size(),
        design != null && !fitted.sample().layout().areaLevel()
            ? designColumns(design, List.of())
            : designColumns(DesignSettings.ofClusters(guessed.finest()), guessed.others()),
        warnings);
  }

  /** The design with its weights scaled to the list of the population, if they are far from it. */
  SampleDesign scaledToPopulation(
      SampleDesign drawn, Table list, List<String> occasions, Consumer<String> notes) {
    if (weight == null) {
      return drawn;
    }
    List<String> clusters =
        formula.random().isEmpty() && design != null && !design.stages().isEmpty()
            ? design.stages().get(0)
            : formula.groupingColumns();
    List<List<String>> terms =
        formula.random().stream()
            .map(term -> term.grouping().stream().filter(name -> !name.equals(occasion)).toList())
            .toList();
    PopulationSize size = PopulationSize.of(list, frame, occasion, occasions, clusters, terms);
    return WeightScaling.apply(drawn, size, occasions, notes);
  }

  SampleDesign.Columns designColumns(DesignSettings drawn, List<List<String>> guesses) {
    return new SampleDesign.Columns(
        drawn,
        guesses,
        weight,
        unit,
        Stream.concat(formula.groupingColumns().stream(), spread.grouping().stream())
            .filter(column -> !column.equals(occasion))
            .distinct()
            .toList(),
        frame.members(),
        Request.thresholdColumns(allRequests()));
  }

  /** The prior of each term's Delta. */
  public List<CovariancePrior> termPriors() {
    return IntStream.range(0, formula.random().size())
        .mapToObj(term -> effectPriors.getOrDefault(formula.writtenAs(term), clusterPrior))
        .toList();
  }

  /** Returns what the formula then is, if it had a dot. The design's columns are no covariates. */
  Optional<String> writeOutDot(Table table) {
    if (!formula.hasDot()) {
      return Optional.empty();
    }
    formula =
        formula.withColumnsOf(
            table,
            Stream.concat(
                    Stream.concat(
                        Stream.of(occasion, unit, weight),
                        Stream.ofNullable(design).flatMap(given -> given.columns(table).stream())),
                    responses.values().stream()
                        .flatMap(
                            response ->
                                Stream.concat(
                                    Stream.ofNullable(response.counting())
                                        .map(Counting::trials)
                                        .filter(Objects::nonNull)
                                        .map(Trials::label),
                                    Stream.ofNullable(response.error())
                                        .map(SamplingError::column))))
                .filter(Objects::nonNull)
                .toList());
    return Optional.of("With its dot written out, the formula is " + formula.text() + ".");
  }

  /** Takes the formula whose {@code ||} the sample has settled, and moves the priors with it. */
  void adopt(Formula settled) {
    Map<Integer, CovariancePrior> moved = new TreeMap<>();
    for (Bar bar : settled.random()) {
      int[] before = formula.termsNamed(bar.groupName());
      int[] after = settled.termsNamed(bar.groupName());
      if (before.length != after.length
          && Arrays.stream(before).mapToObj(effectPriors::get).distinct().count() > 1) {
        throw new InputException(
            "A factor before || gives \"%1$s\" a term for each column, and these cannot have priors of their own. Give one prior for all of \"%1$s\"."
                .formatted(bar.groupName()));
      }
      for (int i = 0; i < after.length; i++) {
        CovariancePrior prior = effectPriors.get(before[Math.min(i, before.length - 1)]);
        if (prior != null) {
          moved.put(after[i], prior);
        }
      }
    }
    formula = settled;
    effectPriors.clear();
    effectPriors.putAll(moved);
  }

  /** Refuses settings that no sampler could run with. */
  Sampler sampler() {
    Sampler sampler =
        new Sampler().chains(chains).warmup(warmup).draws(draws).seed(seed).threads(threads);
    return thin == AUTOMATIC ? sampler : sampler.thin(thin);
  }
}
