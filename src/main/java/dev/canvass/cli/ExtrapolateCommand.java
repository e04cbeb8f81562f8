package dev.canvass.cli;

import dev.canvass.Extrapolation;
import dev.canvass.Extrapolation.SetEstimate;
import dev.canvass.output.store.CsvOutput;
import dev.canvass.output.store.OutputTable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixed effects of new sets of unknown group, as CSV. */
@Command(
    name = "extrapolate",
    description = "Estimate the mixed effect of new sets of rows whose group is unknown, as CSV.")
final class ExtrapolateCommand extends Subcommand {
  private static final List<String> HEADER =
      List.of(
          "set",
          "estimate",
          "group",
          "new_mean",
          "new_mean_se",
          "responses",
          "path",
          "training_rows",
          "inside_hull",
          "rows_outside",
          "hull_distance",
          "hull_limit",
          "beyond_range",
          "far_from_mean",
          "note");

  private enum HullModel {
    LINEAR,
    SPLINE
  }

  @Mixin private MixedModelOptions model = new MixedModelOptions();

  @Option(
      names = "--new",
      required = true,
      paramLabel = "FILE",
      description = "The new rows, with their covariates, responses and sets.")
  private Path newFile = Path.of("");

  @Option(
      names = "--set",
      required = true,
      paramLabel = "COLUMN",
      description = "The column that says which new rows belong together.")
  private String setColumn = "";

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "pure (the default), cmmp, regrouped or regression.")
  private String method = "pure";

  @Option(names = "--unmatched", description = "Allow that a set belongs to none of the groups.")
  private boolean unmatched;

  @Option(names = "--hull", paramLabel = "MODEL", description = "linear (the default) or spline.")
  private String hull = "linear";

  @Mixin private FormatOption format = new FormatOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Extrapolation.Result result =
        Extrapolation.of(model.formula, format.data(model.data))
            .method(Words.choose("--method", method, Extrapolation.Method.values()))
            .unmatched(unmatched)
            .splineHull(Words.choose("--hull", hull, HullModel.values()) == HullModel.SPLINE)
            .predict(format.data(newFile), setColumn);
    result.warnings().forEach(terminal::warn);
    CsvOutput.write(
        out, new OutputTable(HEADER, () -> result.sets().stream().map(ExtrapolateCommand::cells)));
    return Main.DONE;
  }

  private static List<Object> cells(SetEstimate set) {
    return List.of(
        set.set(),
        set.estimate(),
        set.group(),
        set.newMean(),
        set.newMeanError(),
        set.responses(),
        Words.of(set.path()),
        set.trainingRows(),
        Words.flag(set.insideHull()),
        set.rowsOutside(),
        set.hullDistance(),
        set.hullLimit(),
        String.join(";", set.beyondRange()),
        Words.flag(set.farFromMean()),
        set.note());
  }
}
