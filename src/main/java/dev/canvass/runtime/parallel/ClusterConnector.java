package dev.canvass.runtime.parallel;

import java.nio.file.Path;

/** The service that canvass-spark.jar provides, which is built apart from the rest of Canvass. */
public interface ClusterConnector {
  /** Connects to a master with the settings of an installation, and waits for a first worker. */
  WorkerPool connect(Path installation, String master);
}
