package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The R package, installed in a library of its own, with this build of Canvass on the PATH. */
@Tag("thorough")
final class RPackageTest {
  private static final Path SOURCE = Path.of("src/main/r").toAbsolutePath();
  private static final Path TESTS = Path.of("src/test/r");

  @TempDir static Path home;

  @BeforeAll
  static void install() throws IOException {
    List.of("processx", "jsonlite", "loo", "ncdf4", "posterior").forEach(Needs::r);
    Path launcher = Files.createDirectory(home.resolve("bin")).resolve("canvass");
    List<String> java =
        Run.javaCommand(
            List.of("@" + Path.of("bin/jvm.options").toAbsolutePath(), "-XX:+UseSerialGC"));
    Files.writeString(launcher, "#!/bin/sh\nexec '" + String.join("' '", java) + "' \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    // R CMD check would ask a repository about the dependencies, so it gets an empty one.
    Files.createFile(Files.createDirectories(home.resolve("src/contrib")).resolve("PACKAGES"));
    Files.writeString(
        home.resolve("profile.R"), "options(repos = c(CRAN = 'file://" + home + "'))\n");
    inR(home, Files.createDirectory(home.resolve("library")), "R", "CMD", "INSTALL", SOURCE);
  }

  static List<String> testFiles() throws IOException {
    try (Stream<Path> files = Files.list(TESTS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.startsWith("test-"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("testFiles")
  void passes(String file) {
    List.of("testthat", "survey", "haven", "bit64", "lme4", "hms", "survival", "MASS", "Matrix")
        .forEach(Needs::r);
    if (file.equals("test-reference.R")) {
      Needs.shared("cases");
    }
    if (file.equals("test-faults.R")) {
      Needs.shared("faults");
    }
    String script = "testthat::test_file('%s', reporter = 'check')".formatted(file);
    assertThat(inR(TESTS, home.resolve("library"), "Rscript", "-e", script))
        .containsPattern("FAIL 0 \\| WARN 0 \\| SKIP 0 \\| PASS [1-9]");
  }

  @Test
  void rCmdCheckFindsNothingInThePackageOfThisVersion(@TempDir Path folder) throws IOException {
    inR(folder, folder, "R", "CMD", "build", SOURCE);
    String version =
        Files.readString(Path.of("pom.xml")).replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
    String archive = "canvass_" + version + ".tar.gz";
    assertThat(inR(folder, folder, "R", "CMD", "check", "--no-manual", archive))
        .contains("checking examples ... OK", "Status: OK");
  }

  @Test
  void theManualsExamplesRun(@TempDir Path folder) throws IOException {
    Path main = Files.createDirectories(folder.resolve("src/main"));
    Run.process(main, "cp", "-r", SOURCE.toString(), ".").succeeded();
    Run.process(Path.of("."), "cp", "-r", "models", home + "/bin", folder.toString()).succeeded();
    String examples =
        Page.allExamples().stream()
            .filter(example -> example.page().endsWith("r.md") && example.language().equals("r"))
            .map(Example::text)
            .collect(Collectors.joining("\n"));
    Files.writeString(
        folder.resolve("page.R"),
        examples
            + """

            sizes <- subset(estimates(fit), by == "district")$population_size
            stopifnot(nrow(table) == 24, abs(weighted.mean(table$estimate, sizes) - 24000) < 1e-6)
            stopifnot(fit$converged, checks(fit)$passed, mapped$converged)
            """);
    assertThat(inR(folder, Files.createDirectory(folder.resolve("library")), "Rscript", "page.R"))
        .contains("fit predicts the sample best", "elpd_loo");
    assertThat(folder.resolve("incomes.html")).content().contains("Incomes by district");
  }

  /** What a command prints, which must succeed. */
  private static String inR(Path folder, Path library, Object... command) {
    Stream<String> settings =
        Stream.of(
            "env",
            "LC_ALL=C.UTF-8",
            "R_LIBS=" + library,
            "R_PROFILE_USER=" + home.resolve("profile.R"),
            "PATH=" + home.resolve("bin") + ":" + System.getenv("PATH"));
    Run run =
        Run.process(
            folder, Stream.concat(settings, Stream.of(command).map(Object::toString)).toList());
    assertThat(run.status()).as("%s%n%s", run.out(), run.err()).isZero();
    return run.out();
  }
}
