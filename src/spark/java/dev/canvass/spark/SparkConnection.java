package dev.canvass.spark;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;

/**
 * A connection to a master. Spark waits for ever for workers, and wraps failures deeply, so this
 * bounds each wait and says what went wrong.
 */
final class SparkConnection implements AutoCloseable {
  private static final String WAIT = "spark.canvass.wait";
  private static final int POLL_MILLISECONDS = 200;

  final JavaSparkContext context;
  private final String master;
  private final Duration patience;
  private final ClassLoader loaderBefore = Thread.currentThread().getContextClassLoader();

  SparkConnection(Path home, String master) {
    this.master = master;
    SparkConf settings = SparkSettings.of(home, master);
    this.patience = Duration.ofSeconds(settings.getTimeAsSeconds(WAIT, "35s"));
    requireListening();
    SparkSettings.shipClasses(settings, master);
    FutureTask<JavaSparkContext> start = new FutureTask<>(() -> new JavaSparkContext(settings));
    Thread thread = new Thread(start, "canvass-spark");
    thread.setDaemon(true);
    thread.setContextClassLoader(SparkConf.class.getClassLoader());
    thread.start();
    try {
      this.context = start.get(patience.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      thread.interrupt();
      throw unreachable("it gave no answer in " + patience.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      throw unreachable(firstLine(Objects.requireNonNull(e.getCause())), e);
    } catch (InterruptedException e) {
      throw interrupted();
    }
    // Spark finds its own classes by the calling thread's loader.
    Thread.currentThread().setContextClassLoader(SparkConf.class.getClassLoader());
  }

  /** Runs the job that makes an RDD, and returns its items. */
  <T> List<T> collect(JavaRDD<T> rdd, DoubleConsumer listener) {
    return await(rdd.collectAsync(), listener);
  }

  @Override
  public void close() {
    try {
      context.stop();
    } finally {
      Thread.currentThread().setContextClassLoader(loaderBefore);
    }
  }

  private <T> T await(Future<T> job, DoubleConsumer listener) {
    long lastSeen = System.nanoTime();
    double done = 0;
    while (true) {
      try {
        return job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException running) {
        lastSeen = hasWorkers() ? System.nanoTime() : lastSeen;
        if (System.nanoTime() - lastSeen > patience.toNanos()) {
          job.cancel(true);
          throw new InputException(
              "Spark's master %s has had no worker for Canvass for %d s. Check that it has workers with enough free cores and memory, and that they can reach this machine. To wait longer, set %s."
                  .formatted(master, patience.toSeconds(), WAIT));
        }
        done = Math.max(done, shareDone());
        listener.accept(done);
      } catch (ExecutionException e) {
        throw explained(e);
      } catch (InterruptedException e) {
        job.cancel(true);
        throw interrupted();
      }
    }
  }

  /** The driver counts as an executor, and is a worker only if the master is local. */
  private boolean hasWorkers() {
    return context.isLocal() || context.sc().statusTracker().getExecutorInfos().length > 1;
  }

  private double shareDone() {
    JavaSparkStatusTracker tracker = context.statusTracker();
    return Arrays.stream(tracker.getActiveStageIds())
        .mapToObj(tracker::getStageInfo)
        .filter(Objects::nonNull)
        .mapToDouble(stage -> stage.numCompletedTasks() / (double) stage.numTasks())
        .min()
        .orElse(0);
  }

  /** Spark itself takes a minute to give up on a standalone master. */
  private void requireListening() {
    if (!master.startsWith("spark://")) {
      return;
    }
    String[] addresses = master.substring("spark://".length()).split(",", -1);
    Exception failure = new IOException();
    for (String address : addresses) {
      try (Socket socket = new Socket()) {
        URI uri = new URI("spark://" + address);
        socket.connect(
            new InetSocketAddress(uri.getHost(), uri.getPort()),
            (int) patience.toMillis() / 3 / addresses.length);
        return;
      } catch (IOException | URISyntaxException | IllegalArgumentException e) {
        failure = e;
      }
    }
    throw unreachable(
        failure instanceof UnknownHostException
            ? "its host is unknown"
            : failure instanceof IOException ? firstLine(failure) : "it lacks a host or a port",
        failure);
  }

  private InputException unreachable(String reason, Throwable cause) {
    return new InputException(
        "Spark's master %s cannot be reached: %s. Check that it runs, and give --spark an address such as spark://host:7077, or local[2] for this machine."
            .formatted(master, reason),
        cause);
  }

  private RuntimeException explained(ExecutionException failure) {
    List<Throwable> causes =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    for (Throwable cause : causes) {
      if (cause instanceof InputException refusal) {
        return refusal.getCause() instanceof IOException
            ? new InputException(
                "On a Spark worker, %s Every worker must be able to read the population's file under this path."
                    .formatted(refusal.getMessage()),
                refusal)
            : refusal;
      }
    }
    return new InputException(
        "Spark gave up: %s. See its workers' logs. If they ran out of memory, raise spark.executor.memory."
            .formatted(firstLine(causes.get(1))),
        failure);
  }

  private static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage())
        .lines()
        .findFirst()
        .orElse("")
        .replaceFirst("\\.$", "");
  }

  private static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("The calling thread was interrupted.");
  }
}
