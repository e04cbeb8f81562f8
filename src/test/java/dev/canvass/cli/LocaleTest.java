package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accents under the C locale. Only shell scripts name the files, as this Java may be unable to. */
@EnabledOnOs(OS.LINUX)
final class LocaleTest {
  @TempDir static Path folder;

  /** An installation like the archive's, whose jar points to the classes under test. */
  @BeforeAll
  static void install() throws IOException {
    Needs.tool("libc-bin", "sh", "-c", "LC_ALL=C.UTF-8 locale charmap | grep UTF-8");
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(folder.resolve("canvass.jar")), manifest).close();
    shell(
            "",
            """
            mkdir outillé enquête
            cp -r "$CHECKOUT/bin" canvass.jar outillé
            stored=$CHECKOUT/src/test/resources/chains/version-2
            cp "$stored/frame.csv" enquête
            sed 's/y1/âge/' "$stored/sample.csv" >enquête/données.csv
            sed 's/sample.csv/données.csv/; s/response.y1/response."y1"/; s/y1/âge/' \\
              "$stored/model.toml" >enquête/modèle.toml
            cp enquête/modèle.toml model.toml
            """)
        .succeeded();
  }

  /** Runs a script with next to no environment, as cron does. */
  private static Run shell(String locale, String script) throws IOException {
    Files.writeString(folder.resolve("script"), "set -e\n" + script);
    return Run.process(
        folder,
        Stream.of(
                Stream.of(
                    "env",
                    "-i",
                    "PATH=" + System.getenv("PATH"),
                    "JAVA_HOME=" + System.getProperty("java.home"),
                    "CHECKOUT=" + Path.of("").toAbsolutePath()),
                Stream.of(locale.split(" ")).filter(setting -> !setting.isEmpty()),
                Stream.of("sh", "script"))
            .flatMap(words -> words)
            .toList());
  }

  @AfterAll
  static void remove() throws IOException {
    shell("", "rm -rf outillé enquête").succeeded();
  }

  @Test
  void theLauncherFitsWithAccentsInEveryPath() throws IOException {
    Run run =
        shell(
            "",
            """
            cd enquête
            ../outillé/bin/canvass fit modèle.toml --warmup 40 --out résultats || test $? = 3
            test -s résultats/estimates.csv
            """);
    assertThat(run.succeeded().out()).contains("âge", "Written to résultats");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LC_ALL=C", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"})
  void theLauncherReadsAccentsInAFormula(String locale) throws IOException {
    Run run =
        shell(
            locale,
            "outillé/bin/canvass lmm --data enquête/données.csv --formula 'âge ~ x + (1 | area)'");
    assertThat(run.succeeded().out()).contains("Formula: âge ~ x");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "canvass fit enquête/modèle.toml",
        "canvass fit model.toml",
        "cd enquête; canvass diagnose frame.csv"
      })
  void javaStartedDirectlyNamesTheRemedy(String command) throws IOException {
    String function =
        "jar=$PWD/canvass.jar; canvass() { \"$JAVA_HOME/bin/java\" -jar \"$jar\" \"$@\"; }\n";
    shell("LC_ALL=C", function + command).refused("set LC_ALL=C.UTF-8");
  }
}
