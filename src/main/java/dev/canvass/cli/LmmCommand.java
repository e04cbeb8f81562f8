package dev.canvass.cli;

import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.input.InputException;
import dev.canvass.output.store.CsvOutput;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a linear mixed model by likelihood, and predicts from it. */
@Command(
    name = "lmm",
    description = "Fit a multilevel model by likelihood, and predict new rows from it.")
final class LmmCommand extends Subcommand {
  private static final double LEVEL = 0.95;

  private enum MethodName {
    REML(Method.REML),
    RIGLS(Method.REML),
    ML(Method.ML),
    IGLS(Method.ML),
    BAYES_MODAL(Method.BAYES_MODAL),
    BAYES_MODAL_REML(Method.BAYES_MODAL_REML);

    private final Method method;

    MethodName(Method method) {
      this.method = method;
    }
  }

  @Mixin private MixedModelOptions model = new MixedModelOptions();

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "reml or rigls (the default), ml or igls, bayes-modal, or bayes-modal-reml.")
  private String methodName = "reml";

  @Option(
      names = "--variance",
      paramLabel = "TERMS",
      description =
          "Terms in which the log of the residual variance is linear, such as \"sex + age\".")
  private @Nullable String variance;

  @Mixin private PriorOptions prior = new PriorOptions();

  @Option(
      names = "--json",
      description = "Print the fit, its group effects and any predictions as JSON.")
  private boolean json;

  @Option(names = "--effects", description = "Print the group effects and their variances, as CSV.")
  private boolean effects;

  @Option(
      names = "--new",
      paramLabel = "FILE",
      description = "Print the predictive density of each row of this file, as CSV.")
  private @Nullable Path newFile;

  @Option(
      names = "--rule",
      paramLabel = "RULE",
      description = "multilevel (the default), prior or ols.")
  private @Nullable String rule;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The intervals' probability. Default: " + LEVEL + ".")
  private @Nullable Double level;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    requireConsistentOptions();
    Method method = Words.choose("--method", methodName, MethodName.values()).method;
    Predictions.Rule chosenRule =
        rule == null
            ? Predictions.Rule.MULTILEVEL
            : Words.choose("--rule", rule, Predictions.Rule.values());
    Multilevel multilevel = Multilevel.of(model.formula, format.data(model.data)).method(method);
    if (variance != null) {
      multilevel.residualVariance(variance);
    }
    prior.applyTo(multilevel);
    MultilevelFit fit = multilevel.fit();
    fit.warnings().forEach(terminal::warn);
    Optional<Predictions> predictions =
        Optional.ofNullable(newFile)
            .map(
                file ->
                    fit.predict(
                        format.data(file), chosenRule, Objects.requireNonNullElse(level, LEVEL)));
    predictions.ifPresent(made -> made.warnings().forEach(terminal::warn));
    if (json) {
      LmmJson.print(out, model, method, fit, predictions);
    } else if (predictions.isPresent()) {
      CsvOutput.write(out, LmmTables.predictions(predictions.get(), Words::flag));
    } else if (effects) {
      CsvOutput.write(out, LmmTables.effects(fit));
    } else {
      LmmSummary.print(out, model.formula, method, fit);
    }
    return fit.converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private void requireConsistentOptions() {
    if (newFile == null && (rule != null || level != null)) {
      throw new InputException(
          "--rule and --level are for predictions. Add --new FILE, or remove them.");
    }
    if (effects && newFile != null && !json) {
      throw new InputException(
          "--effects and --new each print a table. Choose one, or get both with --json.");
    }
  }
}
