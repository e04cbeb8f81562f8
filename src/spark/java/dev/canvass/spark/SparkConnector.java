package dev.canvass.spark;

import dev.canvass.runtime.parallel.ClusterConnector;
import dev.canvass.runtime.parallel.WorkerPool;
import java.nio.file.Path;

/** What the rest of Canvass finds of this package. */
public final class SparkConnector implements ClusterConnector {
  /** The service loader calls this. */
  public SparkConnector() {}

  @Override
  public WorkerPool connect(Path installation, String master) {
    return new SparkPool(new SparkConnection(installation, master));
  }
}
