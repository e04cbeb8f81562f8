package dev.canvass.spec;

import java.util.List;

/**
 * What belongs to one run and never changes its results. It is neither in a specification's JSON
 * nor compared.
 *
 * @param modelFile the model file as it was written, or empty if there is none
 * @param remarks warnings about the model file, such as of keys that have no effect
 */
public record RunSettings(int threads, String modelFile, List<String> remarks) {
  public RunSettings {
    remarks = List.copyOf(remarks);
  }

  static RunSettings onAllCores() {
    return new RunSettings(Runtime.getRuntime().availableProcessors(), "", List.of());
  }
}
