package dev.canvass.support;

import dev.canvass.Design;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A survey whose features follow from a seed, for properties that must hold under any mix of them.
 * It has the responses y and z, in 8 areas of 2 regions. The columns sex, band and line are not in
 * the model. Area 0 is sampled whole, area 1 but for two units, and area 7 not at all.
 */
public final class MixedSurvey {
  /** How y is modelled. */
  public enum Shape {
    NORMAL,
    LOG,
    TRUNCATED,
    ROUNDED,
    BINOMIAL,
    POISSON,
    NEGATIVE_BINOMIAL;

    public boolean hasCounts() {
      return this == BINOMIAL || this == POISSON || this == NEGATIVE_BINOMIAL;
    }
  }

  /** How the population is listed. */
  public enum Listing {
    CENSUS,
    CELLS,
    CELLS_WITHOUT_SAMPLE,
    SAMPLED_CLUSTERS
  }

  private static final int AREAS = 8;
  private static final int UNITS = 36;

  public final Shape shape;
  public final Listing listing;
  public final int years;
  public final boolean hasMembers;
  public final Columns sample;
  private final Columns population;
  private final boolean panel;
  private final boolean hasSpread;
  private final boolean hasWeightedFit;

  /** Any 28 seeds in a row have every shape with every listing. */
  public MixedSurvey(int seed) {
    RandomGenerator random = Simulation.random(seed);
    shape = Shape.values()[seed % Shape.values().length];
    listing = Listing.values()[seed % Listing.values().length];
    years = 1 + random.nextInt(2);
    panel = years > 1 && random.nextBoolean();
    hasMembers = random.nextInt(3) == 0;
    hasSpread = !shape.hasCounts() && random.nextInt(3) == 0;
    hasWeightedFit = listing != Listing.SAMPLED_CLUSTERS && random.nextInt(4) == 0;
    population = population(random);
    Columns drawn = population.where(row -> population.number("weight", row) > 0);
    boolean lacksItems = random.nextBoolean();
    sample = drawn.with("y", row -> lacksItems && row % 11 == 5 ? "" : drawn.text("y", row));
  }

  /** A short fit of it. */
  public Survey survey() {
    return survey(1);
  }

  /** The same with a continuous y, its bounds and its step in other units. */
  public Survey survey(double unit) {
    Columns scaled = sample.with("y", row -> sample.text("y", row).isEmpty() ? "" : unit * y(row));
    Survey survey =
        Survey.of("cbind(y, z) ~ x + (1 | area)", scaled.data())
            .asWritten()
            .response("y", response(unit))
            .weight("weight")
            .design(hasWeightedFit ? Design.of().weightedFit() : Design.of())
            .population(frame())
            .chains(1)
            .warmup(30)
            .draws(20)
            .thin(1);
    if (years > 1) {
      survey.occasion("year").panel(panel);
    }
    if (panel || listing == Listing.CENSUS) {
      survey.unit("id");
    }
    return hasSpread ? survey.spread("~ x") : survey;
  }

  /** NaN where it is missing. */
  public double y(int row) {
    return sample.text("y", row).isEmpty() ? Double.NaN : sample.number("y", row);
  }

  /** A value near the middle of y's. */
  public double typical() {
    return shape == Shape.BINOMIAL ? 0.5 : 4;
  }

  @Override
  public String toString() {
    return "%s, %s, %d years, panel %s, members %s, spread %s, weighted %s"
        .formatted(shape, listing, years, panel, hasMembers, hasSpread, hasWeightedFit);
  }

  private Response response(double unit) {
    return switch (shape) {
      case NORMAL -> Response.identity();
      case LOG -> Response.log();
      case TRUNCATED -> Response.identity().bounds(0, 40 * unit).truncated();
      case ROUNDED -> Response.identity().step(0.5 * unit);
      case BINOMIAL -> Response.binomial();
      case POISSON -> Response.poisson();
      case NEGATIVE_BINOMIAL -> Response.negativeBinomial();
    };
  }

  private Frame frame() {
    Function<Columns, Frame> cells =
        units ->
            Frame.cells(
                units
                    .counted("area", "region", "year", "band", "sex", "line", "x", "persons")
                    .data(),
                "count");
    Frame frame =
        switch (listing) {
          case CENSUS -> Frame.census(population.data());
          case CELLS -> cells.apply(population);
          case CELLS_WITHOUT_SAMPLE -> cells.apply(population).withoutSample();
          case SAMPLED_CLUSTERS ->
              cells
                  .apply(population.where(row -> !population.text("area", row).equals("a7")))
                  .drawnFrom(12);
        };
    return hasMembers ? frame.members("persons") : frame;
  }

  private Columns population(RandomGenerator random) {
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < AREAS; area++) {
      double effect = 0.3 * random.nextGaussian();
      int sampled = area == 0 ? UNITS : area == 1 ? UNITS - 2 : area == 7 ? 0 : UNITS / 4;
      for (int unit = 0; unit < UNITS; unit++) {
        int x = random.nextInt(2);
        int band = random.nextInt(2);
        String sex = random.nextBoolean() ? "f" : "m";
        for (int year : IntStream.rangeClosed(1, years).toArray()) {
          double amount = Math.exp(1.3 + effect + 0.2 * x + 0.4 * random.nextGaussian());
          band = random.nextInt(8) == 0 ? 1 - band : band;
          rows.add(
              List.of(
                  UNITS * area + unit,
                  "a" + area,
                  "r" + area % 2,
                  year,
                  "b" + band,
                  sex,
                  typical() * (0.8 + 0.3 * band),
                  x,
                  1 + 2 * x,
                  recorded(amount),
                  10 + amount + random.nextGaussian(),
                  unit < sampled ? (double) UNITS / sampled : 0));
        }
      }
    }
    return Columns.of(
        List.of(
            "id", "area", "region", "year", "band", "sex", "line", "x", "persons", "y", "z",
            "weight"),
        rows);
  }

  private double recorded(double amount) {
    return switch (shape) {
      case NORMAL, LOG, TRUNCATED -> amount;
      case ROUNDED -> Math.rint(2 * amount) / 2;
      case BINOMIAL -> amount > 4 ? 1 : 0;
      case POISSON, NEGATIVE_BINOMIAL -> Math.rint(amount);
    };
  }
}
