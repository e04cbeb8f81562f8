package dev.canvass.model.sample;

import dev.canvass.formula.Levels;
import dev.canvass.model.Layout;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The random terms' levels and structures.
 *
 * @param levels the levels of each term and then of the spread, with the sample's groups as their
 *     rows
 */
record TermLevels(List<Levels> levels, List<Structure> structures) {
  static TermLevels of(
      Roles roles, Layout layout, Extent extent, Levels groups, Consumer<String> warnings) {
    List<Levels> levels =
        new ArrayList<>(roles.groupings().stream().map(groups::coarsened).toList());
    List<Structure> structures = new ArrayList<>();
    for (int term = 0; term < layout.terms().size(); term++) {
      Structure.Dependence kind = layout.terms().get(term).structure();
      if (kind == Structure.Dependence.INDEPENDENT) {
        structures.add(Structure.independent(levels.get(term).count()));
        continue;
      }
      Lattice lattice =
          new Lattice(
              levels.get(term),
              extent.of(roles.formula(), term).orElseThrow(),
              roles,
              layout.occasions());
      levels.set(term, lattice.levels);
      structures.add(lattice.structure(kind, extent.steps()));
      if (structures.get(term).leastRho() == 0) {
        warnings.accept(
            "No series of \"%s\" is sampled an odd number of steps apart, so the sample cannot tell the sign of its rho. It is taken to be positive."
                .formatted(layout.terms().get(term).name()));
      }
    }
    return new TermLevels(List.copyOf(levels), structures);
  }

  /** The terms in the rows of a table, from their columns and each row's group. */
  List<RandomTerm> terms(List<double[][]> columns, int[] group) {
    return IntStream.range(0, columns.size())
        .mapToObj(
            term ->
                new RandomTerm(
                    levels.get(term).labels(),
                    Vectors.pick(levels.get(term).codes(), group),
                    columns.get(term),
                    structures.get(term)))
        .toList();
  }
}
