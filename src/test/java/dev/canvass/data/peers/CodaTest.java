package dev.canvass.data.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class CodaTest {
  private static final String INDEX = "a 1 3\nb[1,2] 4 6\n";
  private static final String CHAIN = "11  1\n12  2\n13  6\n11  -1\n12  -2\n13  -3e0\n";
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run diagnose(String index, String chain) throws IOException {
    return Run.canvass("diagnose", write("CODAindex.txt", index), write("CODAchain1.txt", chain));
  }

  private Run diagnoseAll(String glob) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("diagnose"));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      StreamSupport.stream(files.spliterator(), false).sorted().forEach(arguments::add);
    }
    return Run.canvass(arguments.toArray());
  }

  private void writeSeeds() throws IOException {
    for (int chain = 1; chain <= 2; chain++) {
      write(
          chain + ".R",
          "\".RNG.name\" <- \"base::Mersenne-Twister\"\n\".RNG.seed\" <- " + chain + "\n");
    }
  }

  @Test
  void theOutputOfJagsMatchesCodaAndPosterior() throws IOException {
    Needs.tool("jags", "jags", write("exit.cmd", "exit\n").toString());
    Needs.r("coda");
    Needs.r("posterior");
    write(
        "m.bug",
        "model { a ~ dnorm(0, 1); b[1,1] ~ dnorm(a, 9); b[1,2] ~ dnorm(b[1,1], 9); y ~"
            + " dnorm(b[1,2], 1) }");
    write("data.R", "y <- 1\n");
    writeSeeds();
    write(
        "run.cmd",
        """
        model in m.bug
        data in data.R
        compile, nchains(2)
        parameters in "1.R", chain(1)
        parameters in "2.R", chain(2)
        initialize
        update 100
        monitor a, thin(2)
        monitor b, thin(2)
        update 600
        coda *
        """);
    Run.process(folder, "jags", "run.cmd").succeeded();
    String script =
        """
        read <- function(i) coda::read.coda(sprintf('CODAchain%d.txt', i), 'CODAindex.txt', quiet = TRUE)
        draws <- posterior::as_draws_array(coda::mcmc.list(lapply(1:2, read)))
        table <- posterior::summarise_draws(draws, 'mean', 'rhat', 'ess_bulk', 'ess_tail', 'mcse_mean')
        write.csv(sapply(table[-1], as.numeric))
        """;
    List<Csv> expected =
        Csv.parse(
            Run.process(folder, "Rscript", write("read.R", script).toString()).succeeded().out());
    List<Csv> actual =
        Csv.parse(Run.canvass("diagnose", folder.resolve("CODAindex.txt"), "--csv").out());
    assertThat(actual)
        .extracting(row -> row.text("variable"))
        .containsExactly("a", "b[1,1]", "b[1,2]");
    for (int i = 0; i < actual.size(); i++) {
      for (String column : List.of("mean", "rhat", "ess_bulk", "ess_tail", "mcse_mean")) {
        assertThat(actual.get(i).number(column))
            .as(column)
            .isCloseTo(expected.get(i).number(column), withinPercentage(1e-4));
      }
    }
  }

  /**
   * With one quantity, the pooled monitor's file is as long as a chain's and could pass for one.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", "monitor deviance"})
  void aPooledMonitorOfJagsIsLeftOutAndNamed(String secondMonitor) throws IOException {
    Needs.tool("jags", "jags", write("exit.cmd", "exit\n").toString());
    write("m.bug", "model { mu ~ dnorm(0, 0.01); for (i in 1:3) { y[i] ~ dnorm(mu, 1) } }");
    write("data.R", "y <- c(1, 2, 3)\n");
    writeSeeds();
    write(
        "run.cmd",
        """
        load dic
        model in m.bug
        data in data.R
        compile, nchains(2)
        parameters in "1.R", chain(1)
        parameters in "2.R", chain(2)
        initialize
        monitor mu
        %s
        monitor pD
        monitor mu, type(mean)
        monitor pD, type(mean)
        update 1000
        coda *
        """
            .formatted(secondMonitor));
    Run.process(folder, "jags", "run.cmd").succeeded();
    Run plain = diagnoseAll("CODA{index,chain1,chain2}.txt").succeeded();
    assertThat(plain.out()).contains("Chains: 2, of 1000 draws");
    assertThat(plain.err()).isEmpty();
    for (String glob : List.of("CODAindex.txt", "CODAchain*", "CODAindex*", "CODA*")) {
      Run run = diagnoseAll(glob).succeeded();
      assertThat(run.out()).isEqualTo(plain.out());
      assertThat(run.err()).containsOnlyOnce("CODAindex0.txt").contains("left out", "\"pD\"");
    }
    assertThat(diagnoseAll("CODA*").err()).contains("CODAtable0.txt is left out");
    diagnoseAll("CODAindex0.txt").refused("pools over the chains", "CODAindex.txt");
    diagnoseAll("CODAchain0.txt").refused("pools over the chains");
    diagnoseAll("CODA{index,chain}0.txt").refused("pools over the chains");
    diagnoseAll("CODAtable1.txt").refused("no draws", "CODAindex.txt");
  }

  @Test
  void aChainZeroWithoutItsOwnIndexIsAChain() throws IOException {
    write("CODAindex.txt", INDEX);
    write("CODAchain0.txt", CHAIN);
    write("CODAchain10.txt", CHAIN.replace("6", "7"));
    Run run = diagnoseAll("CODAindex.txt");
    assertThat(run.out()).contains("Chains: 2");
    assertThat(run.err()).contains("CODAchain0.txt has no index 0 beside it");
  }

  @ParameterizedTest
  @CsvSource({
    "CODAindex.txt, CODAchain1.txt, CODAchain2.txt",
    "codaIndex.txt, coda1.txt, coda2.txt",
    "fit.ind, fit1.out, fit2.out"
  })
  void theIndexAndItsChainsFindEachOther(String indexName, String firstName, String secondName)
      throws IOException {
    Path index = write(indexName, "\"a\"\t1\t3\r\n\"b[1,2]\"\t4\t6\r\n\r\n");
    Path first = write(firstName, CHAIN);
    Path second = write(secondName, "1e+05 3\n100001 4\n100002 8\n1e+05 0\n100001 0\n100002 0\n");
    write("unrelatedchain3.txt", CHAIN);
    Run run = Run.canvass("diagnose", "--csv", second, index, first);
    assertThat(
            Csv.parse(run.out()).stream().map(row -> row.text("variable") + " " + row.text("mean")))
        .containsExactly("a 4", "b[1,2] -1");
    assertThat(Run.canvass("diagnose", "--csv", index)).isEqualTo(run);
    assertThat(Run.canvass("diagnose", "--csv", first, second)).isEqualTo(run);
  }

  @Test
  void aMissingPartnerIsRefused() throws IOException {
    Run.canvass("diagnose", write("aindex.txt", INDEX)).refused("Name its chains");
    Run.canvass("diagnose", write("bchain1.txt", CHAIN)).refused("one index file", "there are 0");
    Run.canvass("diagnose", folder.resolve("aindex.txt"), write("cindex.txt", INDEX))
        .refused("there are 2");
  }

  @Test
  void anIndexThatDoesNotFitItsChainIsRefused() throws IOException {
    diagnose("a 1 4\nb 5 8\n", CHAIN).refused("describes 8 lines", "has 6");
    diagnose("a 1 1\nb 2 2\n", CHAIN).refused("describes 2 lines", "has 6");
    diagnose("a 1 2\nb 3 4\nc 5 6\n", CHAIN).refused("row 4", "start again");
    diagnose("a 1 3\na 4 6\n", CHAIN).refused("two quantities named \"a\"");
    diagnose("a 1 3\nb 6 4\n", CHAIN).refused("\"b 6 4\"", "first and last line");
    diagnose("a 1 3\nb 4 5\n", CHAIN.replace("13  -3e0\n", ""))
        .refused("2 draws of b", "equal length");
    diagnose(INDEX, CHAIN.replace("-2", "two")).refused("row 5", "two");
  }
}
