package dev.canvass.cli;

import dev.canvass.data.peers.ChainSet;
import dev.canvass.data.peers.InferenceData;
import dev.canvass.data.peers.PeerFiles;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Geweke;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.output.store.CsvOutput;
import dev.canvass.output.store.ResultTables;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The convergence of our chains or anyone's. */
@Command(
    name = "diagnose",
    description = "Check the convergence of chains from Canvass, ArviZ, R, Stan, JAGS or BUGS.")
final class DiagnoseCommand extends Subcommand {
  private static final int[] LAGS = {1, 5, 10};

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "chains.h5 or its folder, ArviZ's InferenceData, CSV from R's posterior, Stan's CSV"
              + " files, or CODA files. Several files are chains of one fit.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--csv",
      description = "Print the columns of parameters.csv. The verdict then goes to standard error.")
  private boolean csv;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    List<Map.Entry<String, double[][]>> quantities = List.copyOf(read(terminal).entrySet());
    List<Summary> summaries =
        quantities.parallelStream()
            .map(each -> Summary.of(each.getKey(), each.getValue()))
            .toList();
    Verdict verdict = Verdict.of(summaries);
    double[][] first = quantities.get(0).getValue();
    if (first.length == 1) {
      terminal.warn(
          "One chain cannot show a mode that it never visited. Run four, from dispersed starts.");
    }
    if (summaries.stream().allMatch(Summary::isConstant)) {
      terminal.warn("No quantity ever changes. If any is a parameter, the sampler is stuck.");
    }
    if (csv) {
      CsvOutput.write(out, ResultTables.summaries(summaries));
      terminal.tell(verdict.text());
    } else {
      TextTable table =
          new TextTable(
              1,
              List.of(
                  "variable",
                  "mean",
                  "sd",
                  "MCSE",
                  "R-hat",
                  "bulk ESS",
                  "tail ESS",
                  "lag 1",
                  "lag 5",
                  "lag 10",
                  "Geweke z",
                  ""));
      IntStream.range(0, summaries.size())
          .forEach(i -> table.add(cells(summaries.get(i), quantities.get(i).getValue())));
      table.print(out);
      out.println();
      out.println("Chains: " + first.length + ", of " + first[0].length + " draws each.");
      out.println(
          "The lags are autocorrelations, averaged over the chains. Geweke's z is that of the chain"
              + " where it is farthest from 0.");
      out.println(verdict.text());
    }
    return verdict.converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private Map<String, double[][]> read(Terminal terminal) {
    ChainSet chains = new ChainSet();
    Map<Boolean, List<Path>> byHdf5 =
        files.stream()
            .map(ChainsReader::locate)
            .collect(Collectors.partitioningBy(PeerFiles::isHdf5));
    for (Path file : byHdf5.getOrDefault(true, List.of())) {
      chains.addAll(
          file,
          ChainsReader.isCanvass(file)
              ? ChainsReader.quantities(file)
              : InferenceData.quantities(file, terminal::warn));
    }
    PeerFiles.read(
        byHdf5.getOrDefault(false, List.of()),
        file -> format.read(file, terminal),
        chains,
        terminal::warn);
    return chains.quantities();
  }

  private static List<String> cells(Summary summary, double[][] chains) {
    List<String> cells =
        new ArrayList<>(
            List.of(
                summary.variable(),
                TextTable.number(summary.mean(), summary.sd()),
                TextTable.number(summary.sd(), summary.sd())));
    cells.add(TextTable.number(summary.mcseMean(), 10 * summary.mcseMean()));
    cells.add(TextTable.fixed(summary.rhat(), 3, Verdict.RHAT));
    cells.add(TextTable.fixed(summary.essBulk(), 0, Verdict.ESS));
    cells.add(TextTable.fixed(summary.essTail(), 0, Verdict.ESS));
    double[] correlations = Convergence.autocorrelations(chains, LAGS[LAGS.length - 1]);
    Arrays.stream(LAGS).forEach(lag -> cells.add(TextTable.fixed(correlations[lag], 2)));
    double z =
        Arrays.stream(chains)
            .map(Geweke::z)
            .filter(each -> !each.isNaN())
            .max(Comparator.comparingDouble(Math::abs))
            .orElse(Double.NaN);
    cells.add(TextTable.fixed(z, 2));
    cells.add(Verdict.fails(summary) ? "fails" : summary.isConstant() ? "constant" : "");
    return cells;
  }
}
