package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Limit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Whether chains have converged, and in plain words what to change if not. */
public record Verdict(boolean converged, String text) {
  public static final double LARGEST_RHAT = 1.01;
  public static final double LEAST_ESS = 400;
  public static final Limit RHAT = Limit.atMost(LARGEST_RHAT);
  public static final Limit ESS = Limit.atLeast(LEAST_ESS);

  /**
   * Beyond this R-hat the chains are in different places, and slightly longer chains will not help.
   */
  private static final double SEPARATED_RHAT = 1.1;

  /** Judges every quantity that varies. A constant has nothing to converge to. */
  public static Verdict of(List<Summary> summaries) {
    List<Summary> varying = summaries.stream().filter(summary -> !summary.isConstant()).toList();
    if (varying.isEmpty()) {
      return new Verdict(true, "Every quantity is constant, so there is nothing to converge.");
    }
    List<Summary> undefined = filter(varying, summary -> Double.isNaN(summary.essBulk()));
    if (!undefined.isEmpty()) {
      Summary first = undefined.get(0);
      return new Verdict(
          false,
          Double.isFinite(first.mean())
              ? "Convergence cannot be judged: the chains are too short. Keep 1000 draws a chain."
              : String.format(
                  Locale.ROOT,
                  "Convergence cannot be judged: %s has draws that are infinite or undefined."
                      + " Check its definition, and the transformation and bounds behind it.",
                  first.variable()));
    }
    Summary highest = varying.stream().max(Comparator.comparingDouble(Summary::rhat)).orElseThrow();
    Summary fewest = varying.stream().min(Comparator.comparingDouble(Verdict::ess)).orElseThrow();
    int failures = filter(varying, Verdict::fails).size();
    if (failures == 0) {
      return new Verdict(
          true,
          String.format(
              Locale.ROOT,
              "The chains have converged: the largest R-hat is %s and the least effective sample"
                  + " size is %s.",
              RHAT.show(highest.rhat(), 3),
              ESS.show(ess(fewest), 0)));
    }
    return new Verdict(
        false,
        String.format(
            Locale.ROOT,
            "The chains have not converged, so do not publish these results. %d of %d quantities"
                + " fail. The largest R-hat is %s (%s), and should be at most %.2f. The least"
                + " effective sample size is %s (%s), and should be at least %.0f. %s",
            failures,
            varying.size(),
            RHAT.show(highest.rhat(), 3),
            highest.variable(),
            LARGEST_RHAT,
            ESS.show(ess(fewest), 0),
            fewest.variable(),
            LEAST_ESS,
            remedy(highest.rhat(), ess(fewest))));
  }

  /** Whether one quantity's draws fall short. */
  public static boolean fails(Summary summary) {
    return !summary.isConstant() && !(summary.rhat() <= LARGEST_RHAT && ess(summary) >= LEAST_ESS);
  }

  private static String remedy(double rhat, double ess) {
    long factor = Math.max(2, (long) Math.ceil(2 * LEAST_ESS / ess));
    String longer = "Run the chains about " + factor + " times as long, by more draws or thinning";
    return rhat > SEPARATED_RHAT
        ? longer
            + ", and lengthen the warm-up. If they still disagree, the data may not identify that"
            + " quantity: simplify the model or use a stronger prior."
        : longer + ".";
  }

  /**
   * Returns the smaller effective size. The tail's is undefined if 5% of the draws equal the
   * largest value.
   */
  private static double ess(Summary summary) {
    return Double.isNaN(summary.essTail())
        ? summary.essBulk()
        : Math.min(summary.essBulk(), summary.essTail());
  }

  private static List<Summary> filter(List<Summary> summaries, Predicate<Summary> test) {
    return summaries.stream().filter(test).toList();
  }
}
