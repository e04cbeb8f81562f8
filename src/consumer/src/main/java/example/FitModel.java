package example;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import java.nio.file.Path;

/** Fits the model file that the first argument names, and writes to the second. */
public final class FitModel {
  private FitModel() {}

  public static void main(String[] arguments) {
    SurveyFit fit = Survey.read(Path.of(arguments[0])).fit();
    if (!fit.converged()) {
      throw new IllegalStateException(fit.verdict());
    }
    fit.write(Path.of(arguments[1]));
  }
}
