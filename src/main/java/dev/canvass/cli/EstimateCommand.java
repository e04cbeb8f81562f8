package dev.canvass.cli;

import dev.canvass.input.InputException;
import dev.canvass.job.Job;
import dev.canvass.parallel.LocalPool;
import dev.canvass.parallel.WorkerPool;
import dev.canvass.spark.SparkPool;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Source;
import dev.canvass.spec.Specification;
import dev.canvass.store.ChainsReader;
import dev.canvass.store.OutputFolder;
import dev.canvass.store.ResultFiles;
import dev.canvass.store.StoredFit;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import dev.canvass.table.file.FormulaEscape;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Other estimates from stored chains. */
@Command(
    name = "estimate",
    description = "Compute other estimates from stored chains, without refitting.")
final class EstimateCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The folder that canvass fit wrote.")
  private Path fitted = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "MODEL.toml",
      description = "The same model, with another population or other estimates.")
  private Path model = Path.of("");

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Fill in on Apache Spark, such as spark://host:7077 or local[2].")
  private @Nullable String master;

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Specification given = output.read(model);
    Path path = output.folder(model, given);
    StoredFit fit = ChainsReader.fit(ChainsReader.locate(fitted));
    Specification specification =
        given
            .with(DataFiles::sample, readAsFitted(given.files().sample(), fit))
            .with(Specification::sampler, fit.sampler());
    if (output.leavesOutMicrodata() && ResultFiles.wouldReplace(path, fit.file())) {
      throw new InputException(
          "--no-microdata would replace %s, which estimate, predict and compare need whole. Choose another folder with --out."
              .formatted(fit.file()));
    }
    if (specification.files().population() == null && !output.leavesOutMicrodata()) {
      throw new InputException(
          model + " has no [population], so there is nothing to estimate. Add it.");
    }
    warnOfOtherSampler(given.sampler(), fit.sampler(), terminal);
    try (WorkerPool pool = pool(specification)) {
      Job job = new Job(specification, terminal, pool, fit.sample());
      fit.requireSameModel(job);
      fit.requireSameSample(job.sample());
      try (OutputFolder folder = OutputFolder.open(path)) {
        output.requireRoom(folder, job, terminal);
        return output.deliver(job.rerun(fit.posterior()), folder, terminal, out);
      }
    }
  }

  /** The sample keeps the apostrophes before its labels if the stored fit's sample kept them. */
  private static Source readAsFitted(Source sample, StoredFit fit) {
    Set<String> stored = escapedLabels(fit.sample().table());
    return sample instanceof Source.OnDisk disk
            && !stored.isEmpty()
            && !escapedLabels(disk.read(warning -> {})).containsAll(stored)
        ? new Source.OnDisk(disk.file(), disk.format().with("apostrophes", "keep"))
        : sample;
  }

  private static Set<String> escapedLabels(Table table) {
    return table.columns().stream()
        .flatMap(column -> IntStream.range(0, column.rows()).mapToObj(column::asWritten))
        .filter(FormulaEscape::isEscaped)
        .collect(Collectors.toSet());
  }

  private WorkerPool pool(Specification specification) {
    if (master == null) {
      return new LocalPool(specification.run().threads());
    }
    String home = System.getenv().getOrDefault("SPARK_HOME", "");
    if (home.isEmpty()) {
      throw new InputException(
          "--spark needs Apache Spark 3.5 or 4, which does not come with Canvass. Set SPARK_HOME to"
              + " its folder.");
    }
    return new SparkPool(Path.of(home), master);
  }

  /** A setting at its default may not have been given, so only the others count. */
  private static void warnOfOtherSampler(
      SamplerSettings given, SamplerSettings stored, Terminal terminal) {
    SamplerSettings plain = SamplerSettings.DEFAULT;
    Map<String, Function<SamplerSettings, Object>> keys =
        Map.of(
            "scheme", s -> s.centred(),
            "chains", s -> s.chains(),
            "warmup", s -> s.warmup(),
            "draws", s -> s.draws(),
            "thin", s -> s.thin(),
            "seed", s -> s.seed());
    List<String> idle =
        keys.entrySet().stream()
            .filter(
                key ->
                    Stream.of(plain, stored)
                        .map(key.getValue())
                        .noneMatch(key.getValue().apply(given)::equals))
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (!idle.isEmpty()) {
      terminal.warn(
          "Under [sampler], %s had no effect: the stored chains were made otherwise. To change them, run canvass fit."
              .formatted(Spelling.list(idle)));
    }
  }
}
