package dev.canvass.cli;

import dev.canvass.output.store.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options and the help that every command inherits. */
@Command(
    name = "canvass",
    description = "Bayesian estimates of population quantities from cluster samples.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = CommonOptions.VersionText.class,
    sortOptions = false,
    usageHelpAutoWidth = false,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done",
      "1:internal fault",
      "2:bad input or usage",
      "3:results written, but the fit has not converged"
    })
class CommonOptions {
  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      description = "Print the stack trace of an error.")
  boolean debug;

  static final class VersionText implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"canvass " + Version.NUMBER};
    }
  }
}
