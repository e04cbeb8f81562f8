package dev.canvass.cli;

import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import picocli.CommandLine.Option;

/** The flag that stands for {@code model = "as-written"} in the model file. */
final class AsWrittenOption {
  @Option(
      names = "--as-written",
      description = "Take the model as it is written, and add nothing to it.")
  private boolean asWritten;

  Specification applyTo(Specification read) {
    return asWritten ? read.with(ModelSettings::adaptive, false) : read;
  }

  /** What repeats this option at the end of another command. */
  String flag() {
    return asWritten ? " --as-written" : "";
  }
}
