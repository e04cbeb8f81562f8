package dev.canvass.job;

import dev.canvass.formula.variable.Constants;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.sample.Extent;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.FileFormat;
import dev.canvass.table.Table;
import dev.canvass.table.TableReader;
import dev.canvass.table.file.FileMark;
import dev.canvass.table.file.TableCopy;
import java.nio.file.Path;

/**
 * How a remote worker makes a job's inputs again. It has heard of their faults already, from the
 * job itself, so none warns.
 */
final class Recipes {
  private Recipes() {}

  /** From the model file's text and the sample's bytes, so that the worker needs neither file. */
  static Shared<Inquiry> inquiry(Settings settings, Extent extent) {
    Source.OnDisk sample = (Source.OnDisk) settings.sample;
    String text = settings.text;
    FileFormat format = sample.format();
    TableCopy copy = TableCopy.of(sample.file());
    return () -> {
      Settings own = ModelFile.of(text);
      Table table =
          copy.read(file -> TableReader.read(file, format, warning -> {})).withLevels(own.levels);
      own.writeOutDot(table);
      return new Inquiry(
          SampleTable.of(
              table, own.roles(), own.responses, extent, new Constants(table), warning -> {}),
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
