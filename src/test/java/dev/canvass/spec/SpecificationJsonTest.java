package dev.canvass.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import dev.canvass.model.response.Piecewise;
import dev.canvass.model.response.Transformation;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.prior.CovariancePrior;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every setting is stored and compared. A new one fails here until it has a line below. */
final class SpecificationJsonTest {
  /**
   * Each line has a key, lines of a model file, and other lines that change that key. A semicolon
   * parts the lines, and those before ~~ go into both.
   */
  private static final String CHANGES =
      """
      formula | formula = 'y ~ x + (1 | g)' | formula = 'y ~ z + (1 | g)'
      formula | formula = 'y ~ (0 + f | g)' | formula = 'y ~ (0 + f || g)'
      format.sample.decimal | format.sample.decimal = '.' | format.sample.decimal = ','
      format.population.sheet | POP ~~ format.population.sheet = 'a' | format.population.sheet = 'b'
      model |  | model = 'as-written'
      occasion |  | occasion = 't'
      occasions | occasion = 't' ~~ occasions = [1, 2] | occasions = [2, 1]
      unit |  | unit = 'id'
      panel | occasion = 't'; unit = 'id' ~~  | panel = true
      per_occasion | occasion = 't' ~~  | per_occasion = false
      levels.sex | levels.sex = ['m', 'f'] | levels.sex = ['f', 'm']
      contrasts.factor(t) | contrasts.'factor(t)' = 'sum' | contrasts.'factor(t)' = 'SAS'
      contrasts.`.` |  | contrasts.'.' = 'poly'
      contrasts.f.rows | contrasts.f.names = ['a'] ~~ contrasts.f.rows = [1, 0] | contrasts.f.rows = [1, 2]
      contrasts.f.names | contrasts.f.rows = [1, 0] ~~ contrasts.f.names = ['a'] | contrasts.f.names = ['b']
      spread.formula |  | spread.formula = '~ x'
      response.y.family | response.y.family = 'poisson' | response.y.family = 'binomial'
      response.y.trials | response.y.family = 'binomial' ~~ response.y.trials = 'm' | response.y.trials = 'n 2'
      response.y.success | response.y.family = 'binomial' ~~  | response.y.success = 'yes'
      response.y.transform | response.y.transform = 'log' | response.y.transform = 'logit'
      response.y.lambda | response.y.transform = 'power' ~~ response.y.lambda = 2 | response.y.lambda = 0.5
      response.y.lambda | response.y.transform = 'box-cox' ~~  | response.y.lambda = 0
      response.y.lambda | response.y.transform = 'box-cox' ~~  | response.y.lambda = 0.1
      response.y.shift | response.y.shift = 0 | response.y.shift = 1e-300
      response.y.bounds | response.y.bounds = [0, inf] | response.y.bounds = [-inf, 1]
      response.y.at_bounds | response.y.bounds = [0, 1] ~~  | response.y.at_bounds = 'truncate'
      response.y.step | response.y.step = 1 | response.y.step = 5
      response.y.standard_error | response.y.standard_error = 'a' | response.y.standard_error = 'b'
      response.y.variance | response.y.variance = 'a' | response.y.variance = 'b'
      effect.g.structure | effect.g.structure = 'ar1' | effect.g.structure = 'random-walk'
      effect.g.neighbours.key | effect.g.neighbours = 'n.json' ~~ effect.g.key = 'a' | effect.g.key = 'b'
      effect.g.prior | effect.g.prior = 'lkj' | effect.g.prior = {name = 'lkj', eta = 2e-5}
      prior.cluster | prior.cluster = 'wishart' | prior.cluster = {name = 'wishart', excess = -0.5}
      prior.unit | prior.unit = 'inverse-wishart' | prior.unit = 'jeffreys'
      sampler.scheme |  | sampler.scheme = 'centred'
      sampler.chains |  | sampler.chains = 2
      sampler.warmup |  | sampler.warmup = 2
      sampler.draws |  | sampler.draws = 2
      sampler.thin |  | sampler.thin = 2
      sampler.seed | sampler.seed = 9007199254740992 | sampler.seed = 9007199254740993
      population.count | POP ~~  | population.count = 'n'
      population.covariates | POP; population.count = 'n' ~~  | population.covariates = 'means'
      population.clusters | POP; population.selection = 'equal' ~~  | population.clusters = 9
      population.selection | POP; population.clusters = 9 ~~ population.selection = 'equal' | population.selection = 'proportional'
      population.incomplete_rows | POP ~~  | population.incomplete_rows = 'drop'
      population.includes_sample | POP ~~  | population.includes_sample = false
      population.members | POP ~~  | population.members = 'size'
      population.large_cells | POP ~~  | population.large_cells = 'units'
      weight |  | weight = 'w'
      design.strata | design.strata = 'a' | design.strata = 'b'
      design.psu | design.psu = 'a' | design.psu = ['a', 'b']
      design.fpc | design.fpc = 'a' | design.fpc = 'b'
      design.calibrated | design.calibrated = '~ a' | design.calibrated = '~ b'
      design.weighted_fit | design.psu = 'a' ~~  | design.weighted_fit = true
      design.replicates.pattern | design.replicate_scale = 1 ~~ design.replicates = 'a' | design.replicates = 'b'
      design.replicates.scale | design.replicates = 'a' ~~ design.replicate_scale = 1 | design.replicate_scale = [1, 2]
      design.replicates.centre | design.replicates = 'a'; design.replicate_scale = 1 ~~  | design.replicate_centre = 'estimate'
      estimate[1] |  | [[estimate]]; statistic = 'quintile-share-ratio'
      estimate[1].statistic.name | [[estimate]] ~~ statistic = 'mean' | statistic = 'total'
      estimate[1].by | [[estimate]]; statistic = 'gini' ~~  | by = 'g'
      estimate[1].response | [[estimate]]; statistic = 'mean' ~~  | response = 'y'
      estimate[1].statistic.probability | [[estimate]]; statistic = 'quantile' ~~ probability = 0.1 | probability = 0.2
      estimate[1].statistic.denominator | [[estimate]]; statistic = 'ratio' ~~ denominator = 'a' | denominator = 'b'
      estimate[1].statistic.threshold | [[estimate]]; statistic = 'share-below' ~~ threshold = 1 | threshold = 2
      estimate[1].statistic.median | [[estimate]]; statistic = 'share-above' ~~ threshold.median = 1 | threshold.median = 2
      estimate[1].statistic.column | [[estimate]]; statistic = 'share-above' ~~ threshold.column = 'a' | threshold.column = 'median'
      estimate[1].statistic.name | [[estimate]]; threshold = [1] ~~ statistic = 'poverty-gap' | statistic = 'share-above'
      estimate[1].statistic.name | [[estimate]]; threshold.median = 1 ~~ statistic = 'poverty-gap' | statistic = 'share-above'
      estimate[1].statistic.name | [[estimate]]; threshold.column = 'a' ~~ statistic = 'poverty-gap' | statistic = 'share-above'
      benchmark[1].target | [[benchmark]]; by = 'g' ~~ target = 1 | target = 2
      benchmark[1].target | [[benchmark]]; by = 'g' ~~ target = 'direct' | target = 'a.csv'
      benchmark[1].by | [[benchmark]]; target = 'b.csv' ~~ by = 'g' | by = 'h'
      benchmark[1].within | [[benchmark]]; target = 1; by = 'g' ~~  | within = 'h'
      benchmark[1].response | [[benchmark]]; target = 1; by = 'g' ~~  | response = 'y'
      benchmark[1].statistic | [[benchmark]]; target = 1; by = 'g' ~~  | statistic = 'total'
      report.title |  | report.title = '<"É">'
      report.captions.y.label | response.y.label = 'a' | response.y.label = 'b'
      report.captions.y.unit | response.y.unit = 'a' | response.y.unit = 'b'
      report.cv_limit |  | report.cv_limit = 0.2
      report.least_respondents |  | report.least_respondents = 1
      report.maps.g | map.g.key = 'a'; map.g.file = 'a.json' | map.g.key = 'b'; map.g.file = 'b.json'
      """;

  /** These are learnt from the sample, are code, or are judged by a file's contents. */
  private static final Set<String> NO_SETTINGS =
      Set.of("FamilyOptions.failure", "BoxCox.centre", "Custom.function", "Neighbours.source");

  private record Change(String key, Specification before, Specification after) {}

  private static final List<Change> ALL = new ArrayList<>();

  @TempDir private static Path folder;

  @BeforeAll
  static void readChanges() {
    for (String line : CHANGES.lines().toList()) {
      // A bar within a formula has a parenthesis after it.
      String[] parts = line.split(" \\| (?!g\\))", -1);
      String[] shared = parts[1].split("~~", -1);
      String both = shared.length > 1 ? shared[0] + "; " : "";
      ALL.add(new Change(parts[0], read(both + shared[shared.length - 1]), read(both + parts[2])));
    }
    Specification areas = read("response.y.variance = 'v'");
    ALL.add(
        new Change(
            "response.y.errors_as_given",
            areas,
            areas.with(Specification::model, areas.model().withErrorsAsGiven())));
    ALL.add(
        new Change(
            "response.y.errors_modelled",
            areas,
            areas.withEntry(
                ModelSettings::responses,
                "y",
                areas.model().response("y").withErrorsModelled(true))));
    add("sampler.parameters_only", plain -> plain.with(SamplerSettings::parametersOnly, true));
    add("sampler.symmetric_noise", plain -> plain.with(SamplerSettings::symmetricNoise, false));
    add("slice_rows", plain -> plain.with(EstimateSettings::sliceRows, 5));
    add(
        "sampler.replacements.Sigma",
        plain -> plain.withEntry(SamplerSettings::replacements, "Sigma", (state, random) -> {}));
    add(
        "sampler.additions.jump",
        plain -> plain.withEntry(SamplerSettings::additions, "jump", (state, random) -> {}));
    ALL.add(new Change("estimate[1].statistic.name", withCustom("mean"), withCustom("range")));
  }

  private static void add(String key, UnaryOperator<Specification> change) {
    ALL.add(new Change(key, read(""), change.apply(read(""))));
  }

  private static Specification withCustom(String name) {
    return read("")
        .withAdded(
            EstimateSettings::requests,
            new Request(new Indicator.Custom(name, units -> 0), List.of(), null));
  }

  private static Specification read(String lines) {
    String text =
        (lines.strip().startsWith("formula") ? "" : "formula = 'y ~ x + (1 | g)'\n")
            + "sample = 'sample.csv'\n"
            + lines.replace("POP", "population.file = 'list.csv'").replace(";", "\n");
    try {
      return ModelFile.read(Files.writeString(folder.resolve("model.toml"), text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Specification stored(Specification specification) {
    return SpecificationJson.read(SpecificationJson.write(specification));
  }

  private static Stream<Specification> specifications() {
    return ALL.stream().flatMap(change -> Stream.of(change.before(), change.after()));
  }

  /** Paths and code are not stored. */
  @Test
  void everySettingReadsBackAsItWas() {
    specifications()
        .forEach(
            given ->
                assertThat(stored(given))
                    .usingRecursiveComparison()
                    .withStrictTypeChecking()
                    .withEqualsForType((a, b) -> true, Path.class)
                    .withEqualsForType(Object::equals, Formula.class)
                    .withEqualsForFields(
                        (Map<?, ?> a, Map<?, ?> b) -> a.keySet().equals(b.keySet()),
                        "sampler.replacements",
                        "sampler.additions")
                    .ignoringFieldsMatchingRegexes("run", ".*\\.function")
                    .isEqualTo(given));
  }

  @Test
  void everyChangeIsFoundUnderItsKeyAlone() {
    for (Change change : ALL) {
      assertThat(ChangedSetting.between(stored(change.before()), change.after()))
          .map(ChangedSetting::key)
          .containsExactly(change.key());
      assertThat(ChangedSetting.between(stored(change.after()), change.after())).isEmpty();
    }
  }

  @Test
  void theChangesCoverEveryComponentAndEveryCase() throws ReflectiveOperationException {
    Map<String, Set<Object>> values = new HashMap<>();
    Set<Class<?>> met = new HashSet<>();
    for (Specification specification : specifications().toList()) {
      visit(specification, values, met);
    }
    values.keySet().removeAll(NO_SETTINGS);
    assertThat(values.keySet().stream().filter(name -> values.get(name).size() < 2))
        .as("components that no change varies")
        .isEmpty();
    assertThat(met)
        .containsAll(
            Stream.of(Indicator.class, Transformation.class, BenchmarkSettings.TargetFigures.class)
                .flatMap(SpecificationJsonTest::cases)
                // It is learnt from the sample, and no setting states it.
                .filter(type -> type != Piecewise.class)
                .toList());
  }

  private static Stream<Class<?>> cases(Class<?> type) {
    return type.isSealed()
        ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SpecificationJsonTest::cases)
        : Stream.of(type);
  }

  private static void visit(Object value, Map<String, Set<Object>> values, Set<Class<?>> met)
      throws ReflectiveOperationException {
    if (value instanceof Map<?, ?> map) {
      visit(map.values(), values, met);
    } else if (value instanceof Collection<?> elements) {
      for (Object element : elements) {
        visit(element, values, met);
      }
    } else if (value instanceof Record
        && !isStoredAsText(value)
        && !(value instanceof RunSettings)) {
      met.add(value.getClass());
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        Object inner = component.getAccessor().invoke(value);
        String name = value.getClass().getSimpleName() + "." + component.getName();
        values.computeIfAbsent(name, first -> new HashSet<>()).add(inner);
        visit(inner, values, met);
      }
    }
  }

  private static boolean isStoredAsText(Object value) {
    return Stream.of(Formula.class, SpreadFormula.class, Expression.class, CovariancePrior.class)
        .anyMatch(type -> type.isInstance(value));
  }

  @Test
  void spacingThreadsAndFilesNamesAreNoChange() {
    Specification before =
        read("formula = 'y~x+(1|g)'; spread.formula = '~x'; design.calibrated = '~a+b'; POP");
    Specification after =
        read("spread.formula = '~ x'; design.calibrated = '~ a + b'; population.file = 'b.csv'");
    assertThat(ChangedSetting.between(stored(before), after.with(RunSettings::threads, 99)))
        .isEmpty();
  }

  @Test
  void differencesAreToldInTheModelFilesWords() {
    assertThat(
            ChangedSetting.describe(
                ChangedSetting.between(
                    read("levels.sex = ['m', 'f']; POP"),
                    read("sampler.thin = 2; POP; population.incomplete_rows = 'drop'"))))
        .isEqualTo(
            "levels.sex was [\"m\", \"f\"], and is now absent; sampler.thin was \"auto\", and is"
                + " now 2; population.incomplete_rows was \"refuse\", and is now \"drop\"");
  }

  @Test
  void defaultsAreWrittenOutAndNeverSupplied() {
    String json = SpecificationJson.write(read(""));
    assertThat(json).doesNotContain("sample.csv", "threads");
    assertThatThrownBy(() -> SpecificationJson.read(json.replace("\"per_occasion\":true,", "")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("per_occasion");
  }

  @Test
  void aPriorFromJavaIsStoredAsItsDescriptionAndCannotRun() {
    CovariancePrior flat = covariance -> 0;
    CovariancePrior stored =
        stored(read("").with(ModelSettings::unitPrior, flat)).model().unitPrior();
    assertThat(stored).hasToString("a log density given from Java");
    assertThatThrownBy(() -> stored.logDensity(null)).hasMessageContaining("not stored");
  }
}
