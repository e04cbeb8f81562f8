package dev.canvass.validation;

import dev.canvass.support.Csv;
import io.jhdf.HdfFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One run of bin/canvass in a new JVM, as a user has it.
 *
 * @param seconds from the launch to the exit
 */
record ColdRun(Path out, double seconds) {
  /** The first that this process may use, so that taskset can give each benchmark its own. */
  private static final String CORE = firstCore();

  /** Pins a command, with the JIT's and the collector's threads, to one core. */
  static final List<String> ONE_CORE = List.of("taskset", "-c", CORE);

  private static final Set<String> BUILT = new HashSet<>();

  /** Runs canvass fit after a prefix, such as {@link #ONE_CORE}. */
  static ColdRun fit(List<String> prefix, Path model, Object... flags) {
    return fitWith("bin/canvass", prefix, model, flags);
  }

  /** The same for the model as written, which is the one that other programs fit. */
  static ColdRun asWritten(List<String> prefix, Path model, Object... flags) {
    return fit(
        prefix, model, Stream.concat(Stream.of("--as-written"), Arrays.stream(flags)).toArray());
  }

  /** Runs canvass fit with any checkout's launcher. */
  static ColdRun fitWith(String launcher, List<String> prefix, Path model, Object... flags) {
    // To one launcher, results that an earlier release has replaced would look edited.
    Path out = Path.of("target", "validation", "out-%s-%x".formatted(CORE, launcher.hashCode()));
    // The launcher builds on its first call, which is not to be timed.
    if (BUILT.add(launcher)) {
      output(List.of(launcher, "--version"));
    }
    long start = System.nanoTime();
    output(
        Stream.of(
                prefix.stream(),
                Stream.of(launcher, "fit", model, "--out", out),
                Arrays.stream(flags))
            .flatMap(words -> words.map(Object::toString))
            .toList());
    return new ColdRun(out, (System.nanoTime() - start) / 1e9);
  }

  /** What a command prints. Status 3, for unconverged chains, is no failure here. */
  static String output(List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0 && process.exitValue() != 3) {
        throw new IllegalStateException(command + " failed:\n" + text);
      }
      return text;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String firstCore() {
    try (Stream<String> status = Files.lines(Path.of("/proc/self/status"))) {
      return status
          .filter(line -> line.startsWith("Cpus_allowed_list"))
          .map(line -> line.replaceAll("\\D*(\\d+).*", "$1"))
          .findFirst()
          .orElse("0");
    } catch (IOException notLinux) {
      return "0";
    }
  }

  static Path scratch(String name) throws IOException {
    return Files.createDirectories(Path.of("target", "validation", name));
  }

  double leastEss() {
    return Csv.read(out.resolve("parameters.csv")).stream()
        .mapToDouble(row -> row.number("ess_bulk"))
        .min()
        .orElseThrow();
  }

  /** Of warm-up and sampling. */
  double samplingSeconds() {
    try (HdfFile file = new HdfFile(out.resolve("chains.h5"))) {
      return (Double) file.getByPath("posterior").getAttribute("sampling_time").getData();
    }
  }

  double essPerSecond() {
    return leastEss() / samplingSeconds();
  }
}
