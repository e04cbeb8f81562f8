package dev.canvass.spec.draft;

import static dev.canvass.spec.TomlText.quote;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Rewriting;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text of a first model file. It says of every guess that it is one. */
public final class ModelDraft {
  private static final Pattern BARE_KEY = Pattern.compile("[A-Za-z0-9_-]+");
  private static final Pattern YES = Pattern.compile("(?i)y|yes|ja|oui|s[ií]");

  private static final int FEW_EVENTS = 10;

  private final ColumnRoles guesses;
  private final Path samplePath;
  private final @Nullable Path populationPath;
  private final FileFormat format;

  /**
   * @param response the response's column, or null to guess it
   */
  public ModelDraft(
      Path sample,
      @Nullable Path population,
      FileFormat format,
      @Nullable String response,
      Consumer<String> warnings) {
    FileSketch sampled = FileSketch.ofSample(sample, format, warnings);
    this.guesses =
        new ColumnRoles(
            sampled,
            Optional.ofNullable(population)
                .map(file -> FileSketch.ofPopulation(file, format, sampled, warnings)),
            response);
    this.samplePath = sample;
    this.populationPath = population;
    this.format = format;
  }

  public String formula() {
    List<String> terms = new ArrayList<>();
    for (ColumnSketch column : guesses.covariates) {
      boolean padded = !column.isNumeric() && column.column.looksNumeric();
      terms.add(padded ? "factor(" + term(column) + ")" : term(column));
    }
    if (terms.isEmpty()) {
      terms.add("1");
    }
    groupings().forEach(grouping -> terms.add("(1 | " + grouping + ")"));
    series().forEach(columns -> terms.add("(1 | " + Rewriting.grouping(columns) + ")"));
    return term(guesses.response) + " ~ " + String.join(" + ", terms);
  }

  private List<String> groupings() {
    List<String> groupings = new ArrayList<>();
    for (int i = 0; i < guesses.groups.size(); i++) {
      ColumnSketch group = guesses.groups.get(i);
      boolean nested = i > 0 && guesses.isNested(group, guesses.groups.get(i - 1));
      groupings.add((nested ? groupings.remove(groupings.size() - 1) + "/" : "") + term(group));
    }
    return groupings;
  }

  /** The groupings of a common trend and of each area's own, or none. */
  private List<List<String>> series() {
    if (!guesses.hasSeries()) {
      return List.of();
    }
    String time = guesses.occasion.orElseThrow().name();
    return List.of(List.of(time), List.of(smallestGroup().name(), time));
  }

  private ColumnSketch smallestGroup() {
    return guesses.groups.get(guesses.groups.size() - 1);
  }

  /** For a file in this folder, from which its paths start. */
  public String text(Path folder) {
    DraftLines lines = new DraftLines();
    lines.comment("A first model. Its keys are guesses from the columns' names and values.");
    lines.comment(
        "Correct them, and run canvass check on this file. docs/model-file.md has all keys.");
    columns("The sample", guesses.sample, lines);
    guesses.population.ifPresent(file -> columns("The population", file, lines));
    model(folder, lines);
    formats(lines);
    population(folder, lines);
    response(lines);
    if (guesses.error.isEmpty()) {
      design(lines);
    }
    for (List<String> columns : series()) {
      lines.gap("");
      lines.add("[effect." + quote(String.join(":", columns)) + "]");
      lines.key("structure", columns.size() == 1 ? "random-walk" : "ar1");
    }
    if (populationPath != null) {
      estimates(lines);
    }
    lines.gap("");
    lines.option("[report]");
    lines.option("title = \"The report's title\"");
    return lines.text.toString();
  }

  private static void columns(String role, FileSketch file, DraftLines lines) {
    lines.gap(
        (file.isPart() ? "%s, in its first %d rows:" : "%s has %d rows:")
            .formatted(role, file.table().rows()));
    int width = file.columns().stream().mapToInt(c -> c.name().length()).max().orElse(1);
    for (ColumnSketch column : file.columns()) {
      lines.comment(("  %-" + width + "s  %s").formatted(column.name(), column.describe()));
    }
  }

  private void model(Path folder, DraftLines lines) {
    lines.gap(
        "response ~ covariates + (1 | group). The population must have all but the response.");
    lines.comment("Write factor(x) for a covariate whose numbers are codes.");
    if (!guesses.unused().isEmpty()) {
      lines.comment(
          "Left out: " + Spelling.list(guesses.unused().stream().map(ColumnSketch::name).toList()));
    }
    lines.key("formula", formula());
    lines.key("sample", path(samplePath, folder));
    lines.column("occasion", guesses.occasion, "Times, between which changes are estimated.");
    if (guesses.hasSeries()) {
      lines.comment("Occasions share the coefficients, and differ by the series below.");
      lines.add("per_occasion = false");
    }
    if (guesses.error.isPresent()) {
      return;
    }
    lines.column(
        "unit",
        guesses.unit.filter(ids -> populationPath != null || guesses.isPanel()),
        "Ids that find the sampled units in a census, and on other occasions.");
    if (guesses.isPanel()) {
      lines.comment("The same units recur.");
      lines.add("panel = true");
    }
    lines.column("weight", guesses.weight, "Design weights, for direct estimates and checks.");
  }

  private void formats(DraftLines lines) {
    if (format.settings().isEmpty()) {
      return;
    }
    for (String file :
        populationPath == null ? List.of("sample") : List.of("sample", "population")) {
      lines.gap("");
      lines.add("[format." + file + "]");
      new TreeMap<>(format.settings())
          .forEach(
              (key, value) ->
                  lines.add(key + " = " + (key.equals("missing") ? list(value) : quote(value))));
    }
  }

  private void population(Path folder, DraftLines lines) {
    if (populationPath == null) {
      lines.gap("Without a list of the population, only the model's parameters are estimated.");
      lines.option("[population]");
      lines.option("file = \"population.csv\"");
      return;
    }
    lines.gap("");
    lines.add("[population]");
    lines.key("file", path(populationPath, folder));
    lines.column("count", guesses.count, "How many units a row stands for, if not one.");
    if (guesses.hasCovariateMeans()) {
      lines.comment("A row has the mean covariates of its units.");
      lines.add("covariates = \"means\"");
    }
    if (guesses.excludesSample()) {
      lines.comment("The counts have fractions or cannot hold the sample, so all are predicted.");
      lines.add("includes_sample = false");
    }
  }

  private void response(DraftLines lines) {
    ColumnSketch response = guesses.response;
    lines.gap("");
    lines.add("[response." + key(response) + "]");
    if (guesses.error.isPresent()) {
      lines.column(
          guesses.errorIsVariance() ? "variance" : "standard_error",
          guesses.error,
          "Each row is an area's direct estimate, with this known error.");
    } else if (response.isYesOrNo() || guesses.trials.isPresent()) {
      lines.key("family", "binomial");
      lines.column("trials", guesses.trials, "Each row's number of units, if not one.");
      if (!response.isNumeric() && !response.column.isLogical()) {
        List<String> labels = response.labels();
        lines.comment("The label whose share is estimated.");
        lines.key(
            "success",
            labels.stream()
                .filter(YES.asMatchPredicate())
                .findFirst()
                .orElse(labels.get(labels.size() - 1)));
      }
    } else if (response.isWhole() && response.least() >= 0 && response.least() < FEW_EVENTS) {
      lines.comment("If it counts events:");
      lines.option("family = \"negative-binomial\"");
    }
    if (response.least() > 0) {
      lines.comment("If it is skewed, as incomes are:");
      lines.option("transform = \"log\"");
    }
    lines.comment("Words for the report, and the unit of the values as they are stored:");
    lines.option("label = " + quote(response.name()));
    lines.option("unit = \"EUR\"");
  }

  private void design(DraftLines lines) {
    lines.gap("How the sample was drawn, for the direct estimates. Without it, psu is as below.");
    lines.option("[design]");
    guesses.design.stratum().ifPresent(column -> lines.option("strata = " + quote(column.name())));
    lines.option("psu = " + quote(smallestGroup().name()));
  }

  private void estimates(DraftLines lines) {
    ColumnSketch domain = guesses.groups.get(0);
    String by = "by = " + quote(domain.name());
    lines.gap("The whole population's mean is always given. Each table adds a statistic.");
    lines.add("[[estimate]]");
    lines.key("statistic", "mean");
    lines.add(by);
    lines.gap("To make the domains add up to the direct estimate, or to a number:");
    lines.option("[[benchmark]]");
    lines.option(by);
    lines.option("target = \"direct\"");
    lines.gap("For a map in the report: a GeoJSON file, and the property that names its areas.");
    lines.option("[map." + key(domain) + "]");
    lines.option("file = \"areas.geojson\"");
    lines.option("key = \"name\"");
  }

  private static String term(ColumnSketch column) {
    return Rewriting.grouping(List.of(column.name()));
  }

  private static String key(ColumnSketch column) {
    return BARE_KEY.matcher(column.name()).matches() ? column.name() : quote(column.name());
  }

  private static String list(String marks) {
    return Arrays.stream(marks.split(Pattern.quote(FileFormat.LIST_SEPARATOR)))
        .map(mark -> quote(mark))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** Relative only within the folder, since .. would go astray past a symbolic link. */
  private static String path(Path file, Path folder) {
    Path whole = file.toAbsolutePath();
    Path start = folder.toAbsolutePath();
    return (whole.startsWith(start) && whole.getNameCount() > start.getNameCount()
            ? whole.subpath(start.getNameCount(), whole.getNameCount())
            : whole)
        .toString()
        .replace(File.separatorChar, '/');
  }

  /** A comment starts with "# ", and a key that is left off with "#" alone. */
  private static final class DraftLines {
    private final StringBuilder text = new StringBuilder();

    void add(String line) {
      text.append(line).append('\n');
    }

    void comment(String words) {
      add("# " + words.replaceAll("\\p{Cntrl}", " "));
    }

    void option(String line) {
      add("#" + line);
    }

    /** An empty line, and any comment on what follows. */
    void gap(String words) {
      add("");
      if (!words.isEmpty()) {
        comment(words);
      }
    }

    void key(String key, String value) {
      add(key + " = " + quote(value));
    }

    void column(String key, Optional<ColumnSketch> column, String meaning) {
      comment(meaning);
      column.ifPresentOrElse(
          found -> key(key, found.name()), () -> option(key + " = \"its column\""));
    }
  }
}
