package dev.canvass.data.peers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files that JAGS writes beside its chains. A monitor that pools the chains, such as pD, goes
 * to CODAindex0.txt and CODAchain0.txt, and one that pools the iterations to CODAtable1.txt and so
 * on.
 */
final class JagsMonitors {
  private static final Pattern POOLED_INDEX = Pattern.compile("(.*)index0\\.txt");
  private static final Pattern CHAIN_ZERO = Pattern.compile("(.*)chain0\\.txt");
  private static final Pattern TABLE = Pattern.compile(".*table\\d+\\.txt");
  private static final Pattern TABLE_LINE = Pattern.compile("\\S++ [-+.\\w]++\\s*+");

  private JagsMonitors() {}

  static boolean isPooledIndex(Path file) {
    return name(POOLED_INDEX, file).matches();
  }

  static boolean isChainZero(Path file) {
    return name(CHAIN_ZERO, file).matches();
  }

  /** The index 0 that lies beside a chain 0. */
  static Optional<Path> pooledIndexOf(Path chain) {
    return Optional.of(name(CHAIN_ZERO, chain))
        .filter(Matcher::matches)
        .map(name -> chain.resolveSibling(name.group(1) + "index0.txt"))
        .filter(Files::exists);
  }

  static boolean isTable(Path file, String firstLine) {
    return name(TABLE, file).matches() && TABLE_LINE.matcher(firstLine).matches();
  }

  private static Matcher name(Pattern pattern, Path file) {
    return pattern.matcher(String.valueOf(file.getFileName()));
  }
}
