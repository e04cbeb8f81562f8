package dev.canvass.job;

import dev.canvass.formula.variable.Constants;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.sample.AreaRows;
import dev.canvass.sample.Extent;
import dev.canvass.sample.SampleTable;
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
  static Shared<Inquiry> inquiry(Settings settings, SampleTable fitted) {
    Extent extent = fitted.extent();
    Map<String, DateUnit> dates = Map.copyOf(fitted.constants().dates());
    Source.OnDisk sample = (Source.OnDisk) settings.sample;
    String text = settings.text;
    FileFormat format = sample.format();
    // The job has completed the formula and the responses, in part from any stored chains.
    String definition = Definition.of(settings);
    boolean errorsAsGiven = settings.stored != null && AreaRows.holdsRoundingError(settings.stored);
    TableCopy copy = TableCopy.of(sample.file());
    return () -> {
      Settings own = ModelFile.of(text);
      Table table =
          copy.read(file -> TableReader.read(file, format, warning -> {})).withLevels(own.levels);
      Settings settled = Definition.settings(definition, table);
      own.formula = settled.formula;
      own.responses.clear();
      own.responses.putAll(settled.responses);
      if (errorsAsGiven) {
        own.takeErrorsAsGiven();
      }
      return new Inquiry(
          SampleTable.of(
              table,
              own.roles(),
              own.responses,
              extent,
              new Constants(table, own.coding.withDates(dates)),
              warning -> {}),
          own.frame,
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
