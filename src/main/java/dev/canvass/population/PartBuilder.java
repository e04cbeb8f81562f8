package dev.canvass.population;

import dev.canvass.math.KeyedNormals;
import dev.canvass.math.Vectors;
import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Lays some members out as runs and blocks. */
final class PartBuilder {
  private record Slots(BitSet present, BitSet observed) {}

  private record Group(Slots slots, List<Integer> cells, int cluster) {}

  private final Sample sample;
  private final Layout layout;
  private final Frame frame;
  private final Members members;
  private final DrawLayout places;
  private final boolean linear;
  private final int from;

  /** The grouping that these members have no domain in, or -1. */
  private final int skippedGrouping;

  /** {@code [column][(member - from) * visits + visit]}. */
  private final double[][] design;

  private PartBuilder(Population population, Listing listing, DrawLayout places, int from, int to) {
    this.sample = population.sample.sample();
    this.layout = sample.layout();
    this.frame = population.frame;
    this.members = listing.members();
    this.places = places;
    this.linear = population.linear;
    this.from = from;
    // A copy of a cluster is another cluster, so it must not count in the original's own domain.
    this.skippedGrouping =
        listing.equals(population.listing)
            ? -1
            : frame.groupings().stream()
                .map(Grouping::by)
                .toList()
                .indexOf(population.sample.roles().cluster());
    int[] rows =
        Arrays.copyOfRange(members.frameRows(), from * members.visits(), to * members.visits());
    Arrays.setAll(rows, at -> rows[at] == Members.NONE ? members.anyFrameRow(from) : rows[at]);
    this.design = listing.design().apply(rows);
  }

  /** The part for the members from one up to another, of which there is at least one. */
  static Part build(Population population, Listing listing, DrawLayout places, int from, int to) {
    return new PartBuilder(population, listing, places, from, to).part(to);
  }

  private Part part(int to) {
    Map<Group, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int member = from; member < to; member++) {
      groups.computeIfAbsent(group(member), group -> IntStream.builder()).add(member);
    }
    Map<Slots, List<Group>> bySlots = new LinkedHashMap<>();
    groups
        .keySet()
        .forEach(
            group -> bySlots.computeIfAbsent(group.slots(), slots -> new ArrayList<>()).add(group));
    List<Block> blocks = new ArrayList<>();
    bySlots.forEach(
        (slots, alike) -> {
          Sheet sheet = new Sheet(layout, slots.present(), slots.observed());
          List<Run> runs = new ArrayList<>();
          for (Group group : alike) {
            addRuns(
                sheet, group, Objects.requireNonNull(groups.get(group)).build().toArray(), runs);
          }
          pack(sheet, runs, blocks);
        });
    int first = frame.cluster()[members.anyFrameRow(from)];
    return new Part(
        first,
        LongStream.rangeClosed(first, frame.cluster()[members.anyFrameRow(to - 1)])
            .map(KeyedNormals::key)
            .toArray(),
        blocks);
  }

  private Group group(int member) {
    Slots slots = new Slots(new BitSet(), new BitSet());
    List<Integer> cells = new ArrayList<>();
    for (int visit = 0; visit < members.visits(); visit++) {
      int row = members.frameRow(member, visit);
      if (row == Members.NONE) {
        continue;
      }
      int occasion = frame.occasion()[row];
      int sampleRow = members.sampleRow(member, visit);
      for (int response = 0; response < layout.responses().size(); response++) {
        slots.present().set(layout.slot(occasion, response));
        slots
            .observed()
            .set(
                layout.slot(occasion, response),
                sampleRow != Members.NONE && sample.isObserved(response, sampleRow));
      }
      for (int g = 0; g < frame.groupings().size(); g++) {
        Grouping grouping = frame.groupings().get(g);
        cells.add(g == skippedGrouping ? -1 : grouping.cell(grouping.domain(row), occasion));
      }
    }
    return new Group(slots, cells, frame.cluster()[members.anyFrameRow(member)]);
  }

  private void addRuns(Sheet sheet, Group group, int[] alike, List<Run> runs) {
    if (linear) {
      runs.add(averaged(run(sheet, group, alike), alike));
      return;
    }
    int[] singles = Arrays.stream(alike).filter(member -> members.count(member) == 1).toArray();
    for (int at = 0; at < singles.length; at += Block.MOST_UNITS) {
      runs.add(
          run(
              sheet,
              group,
              Arrays.copyOfRange(singles, at, Math.min(at + Block.MOST_UNITS, singles.length))));
    }
    for (int member : alike) {
      if (members.count(member) > 1) {
        Run one = run(sheet, group, new int[] {member});
        runs.add(one.resized(members.count(member), one.stream()));
      }
    }
  }

  /**
   * One unit for each member. Its stream is odd, which leaves the next for a large cell's full
   * blocks.
   */
  private Run run(Sheet sheet, Group group, int[] some) {
    int groupings = frame.groupings().size();
    int[][] cells = new int[sheet.occasions.length][groupings];
    double[][] columns = new double[cells.length * design.length][];
    for (int v = 0; v < cells.length; v++) {
      int first = v * groupings;
      Arrays.setAll(cells[v], g -> group.cells().get(first + g));
      for (int c = 0; c < design.length; c++) {
        double[] values = new double[some.length];
        boolean varies = false;
        for (int i = 0; i < some.length; i++) {
          values[i] = covariate(some[i], visit(sheet.occasions[v]), c);
          varies |= values[i] != values[0];
        }
        columns[v * design.length + c] = varies ? values : new double[] {values[0]};
      }
    }
    int[][] sampleRows = new int[sheet.known][];
    Arrays.setAll(
        sampleRows,
        item ->
            Arrays.stream(some)
                .map(
                    member -> members.sampleRow(member, visit(layout.occasionOf(sheet.slot[item]))))
                .toArray());
    double[][] observed = new double[sheet.known][];
    Arrays.setAll(
        observed, item -> Sample.pick(sample.y()[sheet.response[item]], sampleRows[item]));
    return new Run(
        group.cluster(), 2L * some[0] + 1, some.length, cells, columns, observed, sampleRows, 1);
  }

  /** A sampled unit has the covariates that its residuals were fitted with. */
  private double covariate(int member, int visit, int column) {
    int row = members.sampleRow(member, visit);
    int terms = sample.x().length;
    if (row == Members.NONE) {
      return design[column][(member - from) * members.visits() + visit];
    }
    return column < terms ? sample.x()[column][row] : sample.z()[column - terms][row];
  }

  private int visit(int occasion) {
    return members.visits() == 1 ? 0 : occasion;
  }

  /**
   * Where all is linear, the mean of n units is one unit at their mean covariates, with Sigma / n.
   */
  private Run averaged(Run run, int[] some) {
    double[] counts = Arrays.stream(some).mapToDouble(members::count).toArray();
    double weight = Vectors.sum(counts, 0, counts.length);
    UnaryOperator<double[][]> means =
        columns ->
            Arrays.stream(columns)
                .map(
                    column ->
                        column.length == 1
                            ? column
                            : new double[] {Vectors.dot(column, counts, counts.length) / weight})
                .toArray(double[][]::new);
    int[][] anyRow =
        Arrays.stream(run.sampleRows()).map(rows -> new int[] {rows[0]}).toArray(int[][]::new);
    return new Run(
        run.cluster(),
        run.stream(),
        1,
        run.cells(),
        means.apply(run.design()),
        means.apply(run.observed()),
        anyRow,
        weight);
  }

  private void pack(Sheet sheet, List<Run> runs, List<Block> blocks) {
    runs.sort(Comparator.comparing(run -> run.cells()[0], Arrays::compare));
    List<Run> open = new ArrayList<>();
    int units = 0;
    for (Run whole : runs) {
      Run run = whole;
      if (run.units() > Block.MOST_UNITS) {
        int repeats = (run.units() - 1) / Block.MOST_UNITS;
        blocks.add(
            new Block(
                sheet,
                List.of(run.resized(Block.MOST_UNITS, run.stream() + 1)),
                repeats,
                sample,
                places));
        run = run.resized(run.units() - repeats * Block.MOST_UNITS, run.stream());
      }
      if (units + run.units() > Block.MOST_UNITS) {
        blocks.add(new Block(sheet, open, 1, sample, places));
        open = new ArrayList<>();
        units = 0;
      }
      open.add(run);
      units += run.units();
    }
    blocks.add(new Block(sheet, open, 1, sample, places));
  }
}
