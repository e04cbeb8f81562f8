package dev.canvass.spec;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Request;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a model file into a specification. */
public final class ModelFile {

  private static final int MOST_ESTIMATES = 1000;
  private static final List<String> KEYS =
      List.of(
          "formula",
          "sample",
          "model",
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
  public static Specification read(Path file) {
    return read(file, true);
  }

  /** Direct estimates need no file of the population, and with a [design] no random term. */
  public static Specification readForDirectEstimates(Path file) {
    return read(file, false);
  }

  private static Specification read(Path file, boolean forFit) {
    List<String> remarks = new ArrayList<>();
    String text = ModelText.read(file, remarks::add);
    Section top = parse(text, file.toString());
    Section formats =
        top.section("format")
            .orElseGet(() -> parse("", top.source()))
            .allow(List.of("sample", "population"));
    Specification read =
        model(
                top,
                source(top, "sample", file, formats.section("sample")),
                forFit || !top.has("design"))
            .with(RunSettings::modelFile, text)
            .with(EstimateSettings::weight, top.text("weight").orElse(null));
    for (String remark : remarks) {
      read = read.withAdded(RunSettings::remarks, remark);
    }
    read = top.read("population", read, ModelFile::frame);
    Optional<Section> population =
        top.section("population").filter(section -> forFit || section.has("file"));
    if (population.isPresent()) {
      read =
          read.with(
              DataFiles::population,
              source(population.get(), "file", file, formats.section("population")));
    } else if (formats.has("population")) {
      read =
          read.withAdded(
              RunSettings::remarks, formats.idle("population", "there is no [population]"));
    }
    read =
        read.with(EstimateSettings::requests, requests(top))
            .with(
                EstimateSettings::benchmarks,
                top.sections("benchmark").stream()
                    .map(section -> BenchmarkSettings.read(section, file))
                    .toList())
            .with(
                EstimateSettings::design,
                top.section("design").map(DesignSection::read).orElse(null));
    read = top.read("report", read, ModelFile::report);
    read = top.read("prior", read, PriorSection::readAll);
    read = top.read("effect", read, (section, before) -> EffectSection.read(section, file, before));
    read = top.read("map", read, (section, before) -> MapFile.readAll(section, file, before));
    return top.read("sampler", read, ModelFile::sampler);
  }

  private static List<Request> requests(Section top) {
    List<Section> estimates = top.sections("estimate");
    if (estimates.size() > MOST_ESTIMATES) {
      throw top.problem(
          "estimate",
          "occurs over %d times. Ask for the others with canvass estimate."
              .formatted(MOST_ESTIMATES));
    }
    return estimates.stream().flatMap(section -> EstimateSection.read(section).stream()).toList();
  }

  /** Reads the formula, and the keys that say what the sample's columns mean. */
  private static Specification model(Section top, TableSource sample, boolean needsModel) {
    String formula =
        top.text("formula").orElseThrow(() -> top.missing("formula", "\"y ~ 1 + (1 | cluster)\""));
    Specification read =
        Specification.of(
                top.at("formula", () -> Formula.parse(ModelText.withPlainSpaces(formula))), sample)
            .withGiven(
                ModelSettings::adaptive,
                top.choice("model", List.of("adaptive", "as-written")).map("adaptive"::equals))
            .with(ModelSettings::occasion, top.text("occasion").orElse(null))
            .with(ModelSettings::occasionOrder, occasions(top))
            .with(ModelSettings::unit, top.text("unit").orElse(null))
            .withGiven(ModelSettings::panel, top.flag("panel"))
            .withGiven(ModelSettings::perOccasion, top.flag("per_occasion"));
    if (needsModel) {
      ModelSettings model = read.model();
      top.at(
          model.panel() ? "panel" : model.perOccasion() ? "formula" : "per_occasion", model::roles);
    }
    read = top.read("response", read, ResponseSection::readAll);
    read = top.read("levels", read, LevelsSection::read);
    read = top.read("contrasts", read, ContrastsSection::read);
    return top.read("spread", read, ModelFile::spread);
  }

  private static Specification spread(Section section, Specification before) {
    String formula =
        section
            .allow(List.of("formula"))
            .text("formula")
            .orElseThrow(() -> section.missing("formula", "\"~ size + (1 | area)\""));
    SpreadFormula spread =
        section.at("formula", () -> SpreadFormula.parse(ModelText.withPlainSpaces(formula)));
    Specification read = before.with(ModelSettings::spread, spread);
    section.at("formula", read.model()::roles);
    return spread.isConstant()
        ? read.withAdded(
            RunSettings::remarks,
            section.idle("formula", "it has no covariate or level for the spread to vary with"))
        : read;
  }

  private static List<String> occasions(Section top) {
    List<String> order = top.list("occasions").isEmpty() ? List.of() : top.labels("occasions");
    top.at("occasions", () -> LevelsSection.distinct("occasions", order));
    return order;
  }

  private static Section parse(String text, String source) {
    return new Section(source, "", ModelText.parse(text, source)).allow(KEYS);
  }

  private static TableSource source(
      Section section, String key, Path model, Optional<Section> format) {
    return new TableSource.OnDisk(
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
          key,
          "is not a path (%s). Write / between folders. If the name has accents, set LC_ALL=C.UTF-8, or another UTF-8 locale that locale -a lists."
              .formatted(e.getReason()));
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

  private static Specification frame(Section section, Specification before) {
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
    boolean drops =
        section.choice("incomplete_rows", List.of("refuse", "drop")).equals(Optional.of("drop"));
    boolean proportional = selection.equals(Optional.of("proportional"));
    String members = section.text("members").orElse(null);
    boolean includes = section.flag("includes_sample").orElse(true);
    boolean byUnits =
        section.choice("large_cells", List.of("whole", "units")).equals(Optional.of("units"));
    FrameSettings frame =
        section.at(
            means ? "covariates" : includes ? "selection" : "includes_sample",
            () ->
                new FrameSettings(
                    count, means, clusters, proportional, drops, includes, members, byUnits));
    Specification read = before.with(EstimateSettings::frame, frame);
    return clusters == 0 && selection.equals(Optional.of("equal"))
        ? read.withAdded(
            RunSettings::remarks,
            section.idle("selection", "without clusters the file lists every cluster"))
        : read;
  }

  private static Specification report(Section section, Specification before) {
    section.allow(List.of("title", "labels", "cv_limit", "least_respondents"));
    Specification read = before.withGiven(ReportSettings::title, section.text("title"));
    read = section.read("labels", read, ModelFile::labels);
    read = read.withGiven(ReportSettings::leastRespondents, section.count("least_respondents", 1));
    return read.withGiven(
        ReportSettings::cvLimit,
        section.number("cv_limit").map(limit -> section.at("cv_limit", () -> new CvLimit(limit))));
  }

  private static Specification labels(Section section, Specification before) {
    Specification read = before;
    for (String column : section.keys()) {
      if (read.model().formula().responses().contains(Labels.tidy(column))) {
        throw section.problem(column, "is a response. Give its label under its [response] table.");
      }
      Caption caption = new Caption(section.text(column).orElseThrow(), "");
      read = read.withEntry(ReportSettings::captions, Labels.tidy(column), caption);
    }
    return read;
  }

  private static Specification sampler(Section section, Specification before) {
    section.allow(List.of("scheme", "chains", "warmup", "draws", "thin", "seed"));
    Optional<String> scheme = section.choice("scheme", List.of("expanded", "centred"));
    Specification read =
        before
            .withGiven(SamplerSettings::centred, scheme.map("centred"::equals))
            .withGiven(SamplerSettings::chains, section.count("chains", 1))
            .withGiven(SamplerSettings::warmup, section.count("warmup", 0))
            .withGiven(SamplerSettings::draws, section.count("draws", 1))
            .withGiven(SamplerSettings::seed, section.whole("seed"));
    if (section.value("thin").equals(Optional.of("auto"))) {
      return read.with(SamplerSettings::thin, SamplerSettings.AUTOMATIC);
    }
    if (section.value("thin").filter(String.class::isInstance).isPresent()) {
      throw section.problem("thin", "must be \"auto\" or a whole number without quotation marks.");
    }
    return read.withGiven(SamplerSettings::thin, section.count("thin", 1));
  }
}
