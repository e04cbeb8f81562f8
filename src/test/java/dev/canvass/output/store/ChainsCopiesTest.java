package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Copies of chains.h5 and microdata.h5 by the standard tools give the results of the original. */
@Tag("thorough")
final class ChainsCopiesTest {
  private static final Path STORED = Path.of("src/test/resources/chains").toAbsolutePath();

  private static final List<String> PAIR = List.of("chains.h5", "microdata.h5");

  /** A chains.h5 with its model and data beside it, and what the commands make of it. */
  private record Original(Path folder, List<String> results) {
    static Original in(Path folder) throws IOException {
      return new Original(folder, ChainsCopiesTest.results(folder.resolve("chains.h5"), folder));
    }

    String file() {
      return folder.resolve("chains.h5").toString();
    }

    void assertSame(Path copy) throws IOException {
      assertThat(ChainsCopiesTest.results(copy, folder))
          .as("%s of %s", copy, file())
          .isEqualTo(results);
    }
  }

  @TempDir static Path shared;
  @TempDir Path folder;
  private static final List<Original> FRESH = new ArrayList<>();
  private static final List<Original> EARLIER = new ArrayList<>();

  @BeforeAll
  static void fit() throws IOException {
    for (String version : List.of("version-1", "version-2", "version-4")) {
      Path fresh = Files.createDirectory(shared.resolve(version));
      for (String name : List.of("model.toml", "sample.csv", "frame.csv")) {
        String text = Files.readString(STORED.resolve(version).resolve(name));
        Files.writeString(fresh.resolve(name), text.replaceAll("(?m)^A,", "Île,"));
      }
      Path out = fresh.resolve("out");
      Run.canvass(
          "fit",
          fresh.resolve("model.toml"),
          "--as-written",
          "--warmup",
          50,
          "--draws",
          25,
          "--out",
          out);
      for (String name : PAIR) {
        Files.copy(out.resolve(name), fresh.resolve(name));
      }
      FRESH.add(Original.in(fresh));
      EARLIER.add(Original.in(STORED.resolve(version)));
    }
  }

  private static List<String> results(Path chains, Path inputs) throws IOException {
    Path out = Files.createTempDirectory(shared, "estimate");
    Run estimate = Run.canvass("estimate", chains, inputs.resolve("model.toml"), "--out", out);
    assertThat(estimate.out()).as(estimate.err()).contains("Written to");
    Run diagnose = Run.canvass("diagnose", chains, "--csv");
    assertThat(diagnose.out()).as(diagnose.err()).contains("beta[");
    return List.of(
        Files.readString(out.resolve("estimates.csv")),
        Files.readString(out.resolve("parameters.csv")),
        diagnose.out(),
        Run.canvass("predict", chains, "--new", inputs.resolve("sample.csv")).succeeded().out());
  }

  private Path copy(String command, Original original) throws IOException {
    String tool = command.split(" ", 2)[0];
    Needs.tool(
        tool.equals("nccopy") ? "netcdf-bin" : "hdf5-tools", "sh", "-c", "command -v " + tool);
    Path copies = Files.createTempDirectory(folder, "copy");
    for (String name : PAIR) {
      Path file = original.folder().resolve(name);
      if (Files.exists(file)) {
        // Options that name an array of the chains do not suit the microdata.
        String suited = name.equals("chains.h5") || !command.contains("/") ? command : tool;
        Run.process(
                copies,
                Stream.concat(Stream.of(suited.split(" ")), Stream.of(file.toString(), name))
                    .toList())
            .succeeded();
      }
    }
    return copies.resolve("chains.h5");
  }

  /** h5repack cannot compress the files of earlier releases, which define no fill value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "h5repack | true",
        "h5repack -f GZIP=4 | false",
        "h5repack -L -m 1 -f SHUF -f GZIP=9 -f FLET | false",
        "h5repack -L -m 1 -l /posterior/beta:CHUNK=1x7x1x2x1 -l /posterior/Sigma:COMPA | false",
        "nccopy | true",
        "nccopy -d 4 -s | true",
        "nccopy -d 1 -M 1 -c /posterior/draw/7,/posterior/quantity/4 | true"
      })
  void aCopyByAToolOpensWhole(String command, boolean earlierToo) throws IOException {
    for (Original original : earlierToo ? all() : FRESH) {
      original.assertSame(copy(command, original));
    }
  }

  @Test
  void aRepackedFileIsCompressedAndKeepsItsDimensions() throws IOException {
    Needs.tool("netcdf-bin", "sh", "-c", "command -v ncdump");
    Path copy = copy("h5repack -f GZIP=4", FRESH.get(0));
    assertThat(Run.process(folder, "ncdump", "-hs", copy.toString()).succeeded().out())
        .contains("double beta(chain, draw, occasion, response, term)", "beta:_DeflateLevel = 4");
  }

  @Test
  void aCompressionThatCannotBeReadIsNamedAsTheCause() throws IOException {
    Run.canvass("diagnose", copy("h5repack -f SZIP=8,NN", FRESH.get(0)))
        .refused("compressed in a way", "GZIP");
  }

  @Test
  void aCopyByArviZOpensWholeUnlessItWasChanged() throws IOException {
    String script =
        """
        import sys, arviz
        for i, file in enumerate(sys.argv[1:]):
            def read():
                return arviz.from_netcdf(file).load()
            # xarray cannot save the characters of an earlier release's file with several terms.
            if i < 3:
                read().to_netcdf(f"{i}-netcdf4.nc", engine="netcdf4")
                read().to_netcdf(f"{i}-h5netcdf.nc", engine="h5netcdf")
            read().map_over_datasets(lambda group: group.drop_encoding()).to_netcdf(f"{i}-strings.nc")

        file = sys.argv[1]
        def change(name, how):
            data = read()
            data["posterior"] = how(data["posterior"].to_dataset())
            data.to_netcdf(name)
        change("rounded.nc", lambda group: group.drop_encoding().astype("float32"))
        change("shorter.nc", lambda group: group.isel(draw=slice(5)))
        change("turned.nc", lambda group: group.transpose("chain", "draw", "Sigma_block", "Sigma_column", "term", "response", ...))
        change("narrower.nc", lambda group: group.isel(Sigma_row=[1]))
        """;
    List<String> command = new ArrayList<>(List.of(Needs.condaPython("arviz"), "-c", script));
    all().forEach(original -> command.add(original.file()));
    Run.process(folder, command).succeeded();
    for (int i = 0; i < 4; i++) {
      if (i < 3) {
        useMicrodataOf(FRESH.get(i));
      }
      for (String form : i < 3 ? List.of("netcdf4", "h5netcdf", "strings") : List.of("strings")) {
        all().get(i).assertSame(folder.resolve(i + "-" + form + ".nc"));
      }
    }
    useMicrodataOf(FRESH.get(0));
    predict("rounded.nc").refused("64-bit", "without rounding");
    predict("shorter.nc").refused("damaged", "dropped");
    predict("turned.nc").refused("turned.nc is damaged");
    Run.canvass("diagnose", folder.resolve("narrower.nc")).refused("posterior/Sigma", "lost");
  }

  private void useMicrodataOf(Original original) throws IOException {
    Files.copy(
        original.folder().resolve("microdata.h5"),
        folder.resolve("microdata.h5"),
        StandardCopyOption.REPLACE_EXISTING);
  }

  private Run predict(String name) {
    return Run.canvass(
        "predict", folder.resolve(name), "--new", FRESH.get(0).folder().resolve("sample.csv"));
  }

  private static List<Original> all() {
    return Stream.concat(FRESH.stream(), EARLIER.stream()).toList();
  }
}
