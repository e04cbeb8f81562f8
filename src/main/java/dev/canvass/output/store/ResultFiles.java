package dev.canvass.output.store;

import dev.canvass.check.Assessment;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.output.report.Report;
import dev.canvass.runtime.disk.PrivateFiles;
import dev.canvass.runtime.parallel.Workers;
import dev.canvass.spec.Specification;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The set of files that one fit writes. */
public final class ResultFiles {
  static final String ESTIMATES = "estimates.csv";
  static final String PARAMETERS = "parameters.csv";
  static final String RESIDUALS = "residuals.csv";
  static final String CHECKS = "checks.csv";
  static final String REPORT = "report.html";
  static final String WORKBOOK = "estimates.xlsx";
  static final String GEOJSON = "estimates.geojson";
  static final String CHAINS = "chains.h5";
  static final String MICRODATA = "microdata.h5";

  /** All that a fit can write, so that none is left over from an earlier one. */
  static final List<String> NAMES =
      List.of(
          ESTIMATES, PARAMETERS, RESIDUALS, CHECKS, REPORT, WORKBOOK, GEOJSON, CHAINS, MICRODATA);

  /**
   * Whether to write estimates.xlsx, and whether the private files, microdata.h5 and residuals.csv.
   */
  public record Contents(boolean workbook, boolean microdata) {}

  private ResultFiles() {}

  /** Refuses a folder in which a result would take the place of an input. */
  public static void requireApart(Path folder, Specification specification) {
    for (Path input : specification.inputFiles()) {
      for (String name : NAMES) {
        if (isSameFile(input, folder.resolve(name))) {
          throw new InputException(
              "%s is an input, and a result of that name would replace it. Choose another folder with --out."
                  .formatted(input));
        }
      }
    }
  }

  /** Refuses a folder in which one of a job's results would take the place of a user's file. */
  public static void requireRoom(
      OutputFolder folder, Job job, Contents contents, Consumer<String> warnings) {
    boolean assessed = !job.specification().sampler().parametersOnly();
    Predicate<String> isWritten =
        name ->
            switch (name) {
              case ESTIMATES, CHECKS, REPORT -> assessed;
              case RESIDUALS, MICRODATA -> assessed && contents.microdata();
              case WORKBOOK -> contents.workbook();
              case GEOJSON -> !job.maps().isEmpty();
              default -> true;
            };
    folder.requireRoom(NAMES.stream().filter(isWritten).toList(), warnings);
  }

  /** Whether writing to the folder would replace this file of chains, or its microdata. */
  public static boolean wouldReplace(Path folder, Path chains) {
    return isSameFile(chains, folder.resolve(CHAINS))
        || isSameFile(chains.resolveSibling(MICRODATA), folder.resolve(MICRODATA));
  }

  private static boolean isSameFile(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException absent) {
      return false;
    }
  }

  /** Replaces the folder's results by these, and returns the files' names. */
  public static List<String> write(
      OutputFolder folder, Results results, @Nullable Assessment assessment, Contents contents) {
    List<OutputFolder.Content> files = new ArrayList<>();
    // The report takes longest, so it starts first.
    if (assessment != null) {
      files.add(to -> Report.write(to.resolve(REPORT), results, assessment, Version.NUMBER));
    }
    files.add(to -> csv(to.resolve(PARAMETERS), ResultTables.parameters(results)));
    files.addAll(chains(results, contents));
    if (assessment != null) {
      files.add(
          to -> csv(to.resolve(ESTIMATES), ResultTables.estimates(results.rows(), assessment)));
      files.add(to -> csv(to.resolve(CHECKS), ResultTables.checks(assessment.findings())));
    }
    if (assessment != null && contents.microdata()) {
      files.add(
          to ->
              csv(
                  PrivateFiles.createFile(to.resolve(RESIDUALS)),
                  ResultTables.residuals(results.job().sample(), assessment.leaveOneOut())));
    }
    if (!results.job().maps().isEmpty()) {
      files.add(
          to ->
              GeoJsonOutput.write(
                  to.resolve(GEOJSON), results.job().maps(), results.rows(), assessment));
    }
    if (contents.workbook()) {
      files.add(
          to ->
              WorkbookOutput.write(
                  to.resolve(WORKBOOK),
                  ResultSheets.of(results, assessment),
                  WorkbookOutput.SHEET_ROWS));
    }
    return folder.publish(
        staging ->
            Workers.forEach(
                files.size(),
                results.job().specification().run().threads(),
                index -> {
                  try {
                    files.get(index).write(staging);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                }));
  }

  /** The writers of chains.h5 and, if there is to be one, of microdata.h5. */
  private static List<OutputFolder.Content> chains(Results results, Contents contents) {
    Specification specification = results.job().specification();
    boolean paired = contents.microdata() && !specification.sampler().parametersOnly();
    ChainsContent content = ChainsContent.of(results);
    ChainsWriter writer = new ChainsWriter(content);
    ChainsDivision division =
        new ChainsDivision(
            content,
            results.withheldParameters(),
            results.withheldEstimates(),
            paired
                ? OrdinaryLevels.places(
                    content.sample(),
                    content.posterior().places(),
                    specification.report().leastRespondents())
                : new BitSet());
    if (!paired) {
      Map<String, Object> marks =
          contents.microdata() ? Map.of() : Map.of(ChainsFormat.NO_MICRODATA, 1);
      return List.of(to -> writer.writeChains(to.resolve(CHAINS), division, marks));
    }
    Map<String, Object> marks = Map.of(ChainsFormat.PAIR_MARK, division.pairMark());
    return List.of(
        to -> writer.writeChains(to.resolve(CHAINS), division, marks),
        to -> writer.writeMicrodata(PrivateFiles.createFile(to.resolve(MICRODATA)), division));
  }

  private static void csv(Path file, OutputTable table) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      CsvOutput.write(out, table);
    }
  }
}
