package dev.canvass.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The data and the formula of a linear mixed model. */
final class MixedModelOptions {
  @Option(names = "--data", required = true, paramLabel = "FILE", description = "The data to fit.")
  Path data = Path.of("");

  @Option(
      names = "--formula",
      required = true,
      paramLabel = "F",
      description = "The model in lme4's syntax, such as \"y ~ x + (x | group)\".")
  String formula = "";
}
