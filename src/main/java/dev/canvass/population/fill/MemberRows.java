package dev.canvass.population.fill;

import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Reads the covariates and the observed values of a partition's members into runs. */
final class MemberRows {
  private final Sample sample;
  private final Layout layout;
  private final SamplingFrame frame;
  private final Members members;
  private final long firstMember;
  private final int from;

  /** {@code [column][(member - from) * waves + wave]}. */
  private final double[][] design;

  private final double[][] sampleDesign;

  /** Reads the rows of the members from one up to another. */
  MemberRows(Population population, Listing listing, int from, int to) {
    this.sample = population.sample.sample();
    this.layout = sample.layout();
    this.frame = population.frame;
    this.members = listing.members();
    this.firstMember = listing.firstMember();
    this.from = from;
    int[] rows =
        Arrays.copyOfRange(members.frameRows(), from * members.waves(), to * members.waves());
    Arrays.setAll(rows, at -> rows[at] == Members.NONE ? members.anyFrameRow(from) : rows[at]);
    this.design = listing.design().apply(rows);
    this.sampleDesign = sample.design();
  }

  /** A sampled unit has the covariates that its residuals were fitted with. */
  double covariate(int member, int wave, int column) {
    int row = members.sampleRow(member, wave);
    return row == Members.NONE
        ? design[column][(member - from) * members.waves() + wave]
        : sampleDesign[column][row];
  }

  /**
   * One unit for each of some members of a group. The run's stream is odd, which leaves the next
   * for a cell's full batches.
   */
  AlikeUnits run(ResponsePattern pattern, int... some) {
    int[][] inFrame = new int[pattern.occasions.length][];
    double[][][] columns = new double[inFrame.length][design.length][];
    for (int v = 0; v < inFrame.length; v++) {
      int wave = wave(pattern.occasions[v]);
      inFrame[v] = Arrays.stream(some).map(member -> members.frameRow(member, wave)).toArray();
      Arrays.setAll(columns[v], column -> column(some, wave, column));
    }
    int[][] inSample = new int[pattern.observed][];
    double[][] observed = new double[pattern.observed][];
    for (int item = 0; item < pattern.observed; item++) {
      int wave = wave(layout.occasionOf(pattern.outcome[item]));
      inSample[item] = Arrays.stream(some).map(member -> members.sampleRow(member, wave)).toArray();
      observed[item] = Vectors.pick(sample.y()[pattern.response[item]], inSample[item]);
    }
    return AlikeUnits.plain(
        frame.group()[inFrame[0][0]],
        2 * (firstMember + some[0]) + 1,
        some.length,
        new AlikeUnits.RunRows(inFrame, columns, inSample, observed));
  }

  /** Gathers any number of members, in runs that each fit into a batch. */
  List<AlikeUnits> runs(ResponsePattern pattern, int[] all) {
    return IntStream.iterate(0, at -> at < all.length, at -> at + Batch.MOST_UNITS)
        .mapToObj(at -> Arrays.copyOfRange(all, at, Math.min(at + Batch.MOST_UNITS, all.length)))
        .map(some -> run(pattern, some))
        .toList();
  }

  /** One unit at some members' mean covariates and mean observed values. */
  AlikeUnits mean(ResponsePattern pattern, int[] some) {
    AlikeUnits run = run(pattern, some);
    AlikeUnits.RunRows rows = run.rows();
    UnaryOperator<double[][]> means =
        columns ->
            Arrays.stream(columns)
                .map(column -> new double[] {Vectors.sum(column, 0, column.length) / column.length})
                .toArray(double[][]::new);
    UnaryOperator<int[][]> firsts =
        all -> Arrays.stream(all).map(each -> new int[] {each[0]}).toArray(int[][]::new);
    return AlikeUnits.plain(
        run.group(),
        run.stream(),
        1,
        new AlikeUnits.RunRows(
            firsts.apply(rows.inFrame()),
            Arrays.stream(rows.design()).map(means).toArray(double[][][]::new),
            firsts.apply(rows.inSample()),
            means.apply(rows.observed())));
  }

  private double[] column(int[] some, int wave, int column) {
    double[] values = new double[some.length];
    boolean varies = false;
    for (int i = 0; i < some.length; i++) {
      values[i] = covariate(some[i], wave, column);
      varies |= values[i] != values[0];
    }
    return varies ? values : new double[] {values[0]};
  }

  private int wave(int occasion) {
    return members.waves() == 1 ? 0 : occasion;
  }
}
