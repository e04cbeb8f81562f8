package dev.canvass.job;

import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.table.FileFormat;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a model file into settings. */
public final class ModelFile {

  private static final int MOST_ESTIMATES = 1000;
  private static final List<String> KEYS =
      List.of(
          "formula",
          "sample",
          "occasion",
          "occasions",
          "unit",
          "weight",
          "panel",
          "per_occasion",
          "levels",
          "contrasts",
          "format",
          "population",
          "response",
          "spread",
          "estimate",
          "benchmark",
          "design",
          "report",
          "prior",
          "effect",
          "map",
          "sampler");

  private ModelFile() {}

  /** Paths in the file start from its folder. */
  public static Settings read(Path file) {
    return read(ModelText.read(file), file, true);
  }

  /** For a worker that opens none of the files that the text names. */
  static Settings of(String text) {
    return read(text, Path.of("model.toml"), true);
  }

  /**
   * With a [design], direct estimates need no random term. Of [population] they read only members.
   */
  public static Settings readForDirectEstimates(Path file) {
    return read(ModelText.read(file), file, false);
  }

  private static Settings read(String text, Path file, boolean forFit) {
    Section top = parse(text, file.toString());
    Section formats =
        top.section("format")
            .orElseGet(() -> parse("", top.source()))
            .allow(List.of("sample", "population"));
    Settings settings =
        definition(
            top,
            source(top, "sample", file, formats.section("sample")),
            forFit || !top.has("design"));
    settings.text = text;
    settings.weight = top.text("weight").orElse(null);
    top.section("population")
        .ifPresent(
            section -> {
              settings.frame = frame(section, settings.remarks);
              if (forFit || section.has("file")) {
                settings.population = source(section, "file", file, formats.section("population"));
              }
            });
    if (settings.population == null && formats.has("population")) {
      settings.remarks.add(formats.idle("population", "there is no [population]"));
    }
    List<Section> estimates = top.sections("estimate");
    if (estimates.size() > MOST_ESTIMATES) {
      throw top.problem(
          "estimate",
          "occurs over %d times. Ask for the others with canvass estimate."
              .formatted(MOST_ESTIMATES));
    }
    estimates.forEach(section -> settings.requests.addAll(EstimateSection.read(section)));
    top.sections("benchmark")
        .forEach(section -> settings.benchmarks.add(BenchmarkSettings.read(section, file)));
    top.section("design").ifPresent(section -> settings.design = DesignSection.read(section));
    top.section("report").ifPresent(section -> report(section, settings));
    top.section("prior").ifPresent(section -> PriorSection.read(section, settings));
    top.section("effect").ifPresent(section -> EffectSection.read(section, file, settings));
    top.section("map").ifPresent(section -> MapFile.readAll(section, file, settings));
    top.section("sampler").ifPresent(section -> sampler(section, settings));
    return settings;
  }

  /** The keys that a {@link Definition} has. */
  static Settings definition(Section top, Source sample) {
    return definition(top, sample, true);
  }

  private static Settings definition(Section top, Source sample, boolean needsModel) {
    String formula =
        top.text("formula").orElseThrow(() -> top.missing("formula", "\"y ~ 1 + (1 | cluster)\""));
    Settings settings =
        new Settings(
            top.at("formula", () -> Formula.parse(ModelText.withPlainSpaces(formula))), sample);
    settings.occasion = top.text("occasion").orElse(null);
    settings.occasionOrder = occasions(top);
    settings.unit = top.text("unit").orElse(null);
    settings.panel = top.flag("panel").orElse(false);
    settings.perOccasion = top.flag("per_occasion").orElse(true);
    if (needsModel) {
      top.at(
          settings.panel ? "panel" : settings.perOccasion ? "formula" : "per_occasion",
          settings::roles);
    }
    top.section("response").ifPresent(section -> ResponseSection.read(section, settings));
    top.section("levels").ifPresent(section -> FactorLevels.read(section, settings));
    top.section("contrasts").ifPresent(section -> ContrastsSection.read(section, settings));
    top.section("spread").ifPresent(section -> spread(section, settings));
    return settings;
  }

  private static void spread(Section section, Settings settings) {
    String formula =
        section
            .allow(List.of("formula"))
            .text("formula")
            .orElseThrow(() -> section.missing("formula", "\"~ size + (1 | area)\""));
    settings.spread =
        section.at("formula", () -> SpreadFormula.parse(ModelText.withPlainSpaces(formula)));
    section.at("formula", settings::roles);
    if (settings.spread.isConstant()) {
      settings.remarks.add(
          section.idle("formula", "it has no covariate or level for the spread to vary with"));
    }
  }

  private static List<String> occasions(Section top) {
    List<String> order = top.list("occasions").isEmpty() ? List.of() : top.labels("occasions");
    top.at("occasions", () -> FactorLevels.distinct("occasions", order));
    return order;
  }

  private static Section parse(String text, String source) {
    return new Section(source, "", ModelText.parse(text, source)).allow(KEYS);
  }

  private static Source source(Section section, String key, Path model, Optional<Section> format) {
    return new Source.OnDisk(
        path(section, key, model, "data.csv"),
        format.map(ModelFile::format).orElse(FileFormat.DETECTED));
  }

  /** The file that a required key names, starting from the model file's folder. */
  static Path path(Section section, String key, Path model, String example) {
    String name =
        section.text(key).orElseThrow(() -> section.missing(key, Spelling.quote(example)));
    if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
      // In "data\new.csv", TOML reads a line feed.
      throw section.problem(
          key,
          "is %s, which is not a path. Name a file, with / between folders."
              .formatted(Spelling.quote(name)));
    }
    try {
      Path path = model.resolveSibling(name);
      return Files.exists(path) ? path : model.resolveSibling(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw section.problem(
          key, "is not a path (%s). Write / between folders.".formatted(e.getReason()));
    }
  }

  private static FileFormat format(Section section) {
    Map<String, String> values = new HashMap<>();
    for (String key : section.allow(FileFormat.KEYS).keys()) {
      List<String> parts = section.labels(key);
      if (parts.size() != 1 && !key.equals("missing")) {
        throw section.problem(key, "must be one value, not a list.");
      }
      String value = String.join(FileFormat.LIST_SEPARATOR, parts);
      section.at(key, () -> new FileFormat(Map.of(key, value)));
      values.put(key, value);
    }
    return section.at("", () -> new FileFormat(values));
  }

  private static FrameSettings frame(Section section, List<String> remarks) {
    section.allow(
        List.of(
            "file",
            "count",
            "covariates",
            "clusters",
            "selection",
            "incomplete_rows",
            "includes_sample",
            "members",
            "large_cells"));
    String count = section.text("count").orElse(null);
    boolean means =
        section.choice("covariates", List.of("values", "means")).equals(Optional.of("means"));
    int clusters = section.count("clusters", 1).orElse(0);
    Optional<String> selection = section.choice("selection", List.of("equal", "proportional"));
    if (clusters > 0 && selection.isEmpty()) {
      throw section.missing(
          "selection",
          "\"equal\", or \"proportional\" if clusters were drawn in proportion to their size");
    }
    if (clusters == 0 && selection.equals(Optional.of("equal"))) {
      remarks.add(section.idle("selection", "without clusters the file lists every cluster"));
    }
    boolean drops =
        section.choice("incomplete_rows", List.of("refuse", "drop")).equals(Optional.of("drop"));
    boolean proportional = selection.equals(Optional.of("proportional"));
    String members = section.text("members").orElse(null);
    boolean includes = section.flag("includes_sample").orElse(true);
    boolean byUnits =
        section.choice("large_cells", List.of("whole", "units")).equals(Optional.of("units"));
    return section.at(
        means ? "covariates" : includes ? "selection" : "includes_sample",
        () ->
            new FrameSettings(
                count, means, clusters, proportional, drops, includes, members, byUnits));
  }

  private static void report(Section section, Settings settings) {
    settings.title = section.allow(List.of("title", "labels", "cv_limit")).text("title").orElse("");
    section.section("labels").ifPresent(labels -> labels(labels, settings));
    section
        .number("cv_limit")
        .ifPresent(limit -> settings.cvLimit = section.at("cv_limit", () -> new CvLimit(limit)));
  }

  private static void labels(Section section, Settings settings) {
    for (String column : section.keys()) {
      if (settings.formula.responses().contains(Labels.tidy(column))) {
        throw section.problem(column, "is a response. Give its label under its [response] table.");
      }
      settings.captions.put(
          Labels.tidy(column), new Caption(section.text(column).orElseThrow(), ""));
    }
  }

  private static void sampler(Section section, Settings settings) {
    section.allow(List.of("scheme", "chains", "warmup", "draws", "thin", "seed"));
    settings.centred =
        section.choice("scheme", List.of("expanded", "centred")).equals(Optional.of("centred"));
    section.count("chains", 1).ifPresent(chains -> settings.chains = chains);
    section.count("warmup", 0).ifPresent(warmup -> settings.warmup = warmup);
    section.count("draws", 1).ifPresent(draws -> settings.draws = draws);
    section.whole("seed").ifPresent(seed -> settings.seed = seed);
    if (!section.value("thin").equals(Optional.of("auto"))) {
      if (section.value("thin").filter(String.class::isInstance).isPresent()) {
        throw section.problem(
            "thin", "must be \"auto\" or a whole number without quotation marks.");
      }
      section.count("thin", 1).ifPresent(settings::thinBy);
    }
  }
}
