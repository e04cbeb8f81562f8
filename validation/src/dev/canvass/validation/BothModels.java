package dev.canvass.validation;

import dev.canvass.Survey;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The scores of the default model and of the model as written, on the same samples. */
record BothModels(IntervalScores adaptive, IntervalScores written) {
  /** One sample's survey, and what fits it and scores it against its population. */
  record Trial(Survey survey, BiConsumer<Survey, IntervalScores> scoring) {}

  static BothModels of(int firstSeed, int samples, IntFunction<Trial> ofSeed) {
    BothModels both = new BothModels(new IntervalScores(), new IntervalScores());
    IntStream.range(firstSeed, firstSeed + samples)
        .parallel()
        .mapToObj(ofSeed)
        .forEach(
            trial -> {
              trial.scoring.accept(trial.survey, both.adaptive);
              trial.scoring.accept(trial.survey.asWritten(), both.written);
            });
    return both;
  }

  /** Errors and interval scores are multiples of those as written. */
  Map<IntervalScores.Key, IntervalScores.Score> relative(IntervalScores scores) {
    return scores.relativeTo(written.means());
  }

  void print(String title) {
    IntervalScores.print(title, relative(adaptive));
    IntervalScores.print("as written", relative(written));
  }
}
