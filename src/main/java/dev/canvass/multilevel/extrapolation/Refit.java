package dev.canvass.multilevel.extrapolation;

import dev.canvass.input.InputException;
import dev.canvass.multilevel.MixedDesign;

/** The model refitted to rows that are regrouped by their responses, or why it cannot be. */
sealed interface Refit {
  record Fitted(SetClassifier classifier, int rows) implements Refit {}

  record Impossible(String reason) implements Refit {}

  static Refit of(MixedDesign training, int groups, MixedDesign fresh) {
    int distinct = Regrouping.distinct(training.response()).length;
    if (distinct <= groups) {
      return new Impossible(
          "The %d rows to regroup have %d distinct responses, too few for %d groups."
              .formatted(training.rows(), distinct, groups));
    }
    int[] labels = Regrouping.of(training.response(), groups);
    MixedDesign regrouped =
        training.withRandom(
            training.random().stream().map(term -> term.withGroups(labels)).toList());
    try {
      SubsetFit fit = SubsetFit.of(regrouped, fresh);
      if (!fit.model().converged()) {
        return new Impossible("The fit to the regrouped rows did not converge.");
      }
      return new Fitted(new SetClassifier(fit.model(), fit.newRows(), groups), training.rows());
    } catch (InputException refusal) {
      return new Impossible("The regrouped rows cannot be fitted. " + refusal.getMessage());
    }
  }
}
