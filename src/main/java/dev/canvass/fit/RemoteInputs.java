package dev.canvass.fit;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.data.table.file.FileMark;
import dev.canvass.data.table.file.TableCopy;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import dev.canvass.spec.Learnt;
import dev.canvass.spec.Specification;
import dev.canvass.spec.SpecificationJson;
import dev.canvass.spec.TableSource;
import java.nio.file.Path;
import java.util.Map;

/**
 * Sends a job's inputs to remote workers. The job has given all warnings about them already, so the
 * workers give none.
 */
final class RemoteInputs {
  private RemoteInputs() {}

  /** The worker gets the specification's JSON and the sample's bytes, and so needs no file. */
  static Shared<Inquiry> inquiry(Specification specification, SampleTable fitted) {
    String json = SpecificationJson.write(specification);
    String learnt = Learnt.of(fitted, Map.of()).toJson();
    TableSource.OnDisk sample = (TableSource.OnDisk) specification.files().sample();
    FileFormat format = sample.format();
    TableCopy copy = TableCopy.of(sample.file());
    return () -> {
      Specification own = SpecificationJson.read(json);
      Table table = copy.read(file -> TableReader.read(file, format, warning -> {}));
      return own.inquiry(
          Learnt.fromJson(learnt).sample(own.model(), table.withLevels(own.model().levels())));
    };
  }

  /** The worker reads the whole file. */
  static Shared<Population> population(Shared<Inquiry> inquiry, TableSource source) {
    TableSource.OnDisk onDisk = (TableSource.OnDisk) source;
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
