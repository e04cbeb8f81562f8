package dev.canvass.job;

import dev.canvass.formula.variable.Constants;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.sample.Extent;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.Definition;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Source;
import dev.canvass.spec.Specification;
import dev.canvass.table.FileFormat;
import dev.canvass.table.Table;
import dev.canvass.table.TableReader;
import dev.canvass.table.file.FileMark;
import dev.canvass.table.file.TableCopy;
import dev.canvass.table.time.DateUnit;
import java.nio.file.Path;
import java.util.Map;

/**
 * How a remote worker makes a job's inputs again. It has heard of their faults already, from the
 * job itself, so none warns.
 */
final class Recipes {
  private Recipes() {}

  /** From the model file's text and the sample's bytes, so that the worker needs neither file. */
  static Shared<Inquiry> inquiry(Specification specification, SampleTable fitted) {
    Extent extent = fitted.extent();
    Map<String, DateUnit> dates = Map.copyOf(fitted.constants().dates());
    Source.OnDisk sample = (Source.OnDisk) specification.files().sample();
    String text = specification.run().modelFile();
    FileFormat format = sample.format();
    // The job has completed the formula and the responses, in part from any stored chains.
    String definition = Definition.of(specification);
    boolean errorsAsGiven =
        specification.model().responses().values().stream()
            .anyMatch(response -> response.error() != null && response.error().asGiven());
    TableCopy copy = TableCopy.of(sample.file());
    return () -> {
      Specification own = ModelFile.of(text);
      Table table =
          copy.read(file -> TableReader.read(file, format, warning -> {}))
              .withLevels(own.model().levels());
      ModelSettings settled = Definition.settings(definition, table).model();
      own =
          own.with(ModelSettings::formula, settled.formula())
              .with(
                  ModelSettings::responses,
                  (errorsAsGiven ? settled.withErrorsAsGiven() : settled).responses());
      return new Inquiry(
          SampleTable.of(
              table,
              own.model().roles(),
              own.model().responses(),
              extent,
              new Constants(table, own.model().coding().withDates(dates)),
              warning -> {}),
          own.estimates().frame(),
          own.allRequests());
    };
  }

  /** The worker reads the whole file. */
  static Shared<Population> population(Shared<Inquiry> inquiry, Source source) {
    Source.OnDisk onDisk = (Source.OnDisk) source;
    String path = onDisk.file().toAbsolutePath().toString();
    FileFormat format = onDisk.format();
    FileMark mark = FileMark.of(onDisk.file());
    return () -> {
      mark.require(Path.of(path));
      return new Population(
          TableReader.read(Path.of(path), format, warning -> {})
              .labelledLike(inquiry.get().sample().all().table()),
          inquiry.get(),
          warning -> {});
    };
  }
}
