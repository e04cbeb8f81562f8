package dev.canvass.cli;

import dev.canvass.input.InputException;
import dev.canvass.spec.draft.ModelDraft;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** From data files to a first model file. */
@Command(name = "init", description = "Draft a commented model file from the data's columns.")
final class InitCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "SAMPLE", description = "The sample's file.")
  private Path sample = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "POPULATION",
      description = "The list of the population.")
  private @Nullable Path population;

  @Option(
      names = "--response",
      paramLabel = "COLUMN",
      description = "What to estimate. Default: the first column that the population lacks.")
  private @Nullable String response;

  @Option(
      names = "--out",
      paramLabel = "MODEL.toml",
      description = "A new file to write. Default: standard output, for a file in this folder.")
  private @Nullable Path file;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    ModelDraft draft =
        new ModelDraft(sample, population, format.format(), response, terminal::warn);
    if (file == null) {
      out.print(draft.text(Path.of("")));
      out.flush();
    } else {
      write(file, draft.text(Objects.requireNonNullElse(file.getParent(), Path.of(""))));
    }
    terminal.tell("The draft's formula is " + draft.formula());
    terminal.tell(
        "Its keys are guesses. Correct them, and run: canvass check "
            + Objects.toString(file, "MODEL.toml"));
    return Main.DONE;
  }

  private static void write(Path file, String text) {
    try {
      Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(
          file + " exists, and is left as it is. Remove it, or give --out another name.", e);
    } catch (NoSuchFileException e) {
      throw new InputException("The folder of " + file + " does not exist. Make it first.", e);
    } catch (IOException e) {
      throw new InputException(
          "%s cannot be written (%s). Choose another place with --out."
              .formatted(file, e.getMessage()),
          e);
    }
  }
}
