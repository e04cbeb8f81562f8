package dev.canvass.multilevel;

import dev.canvass.formula.Nesting;
import dev.canvass.numerics.math.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The order of elimination. The fixed effects are the root, the crossed effects if any its only
 * child, and the nested groups hang below as they nest. An outermost group's front holds only the
 * crossed effects that its rows have.
 */
final class BlockTree {
  final MixedDesign design;
  final Nesting nesting;
  final Block root;
  final List<BlockLevel> levels = new ArrayList<>();

  /** For each term and group, the block that holds its effects. */
  private final Block[][] holders;

  /** Where each crossed term starts among the crossed effects. */
  private final int[] crossedStarts;

  private int blocks;
  private int flatLength = 1;

  BlockTree(MixedDesign design) {
    this.design = design;
    List<RandomDesign> terms = design.random();
    nesting = Nesting.of(terms.stream().map(RandomDesign::forNesting).toList());
    holders = new Block[terms.size()][];
    crossedStarts = new int[terms.size()];
    levels.add(new BlockLevel(0, design.fixed().length, new BlockLevel.CovarianceEntry[0]));
    root = new Block(blocks++, levels.get(0), null, null, flatLength);
    flatLength = root.start(root.size());
    Block top = nesting.crossed().isEmpty() ? root : addCrossed();
    int above = -1;
    for (int term : nesting.chain()) {
      BlockLevel level = addLevel(List.of(term), random -> random.columns().length);
      holders[term] = new Block[terms.get(term).groupCount()];
      if (above < 0) {
        addOutermost(term, level, top);
      } else {
        Block[] outer = holders[above];
        int[] parents = Nesting.parents(terms.get(above).groups(), terms.get(term).groups());
        Arrays.setAll(holders[term], group -> add(level, outer[parents[group]], null));
      }
      above = term;
    }
  }

  int blocks() {
    return blocks;
  }

  int flatLength() {
    return flatLength;
  }

  Block holder(int term, int group) {
    return holders[term][group];
  }

  /** Where a group's effects start among its holder's own. */
  int firstEffect(int term, int group) {
    return holders[term][group].level.depth() == 1 && !nesting.crossed().isEmpty()
        ? crossedStarts[term] + group * design.random().get(term).columns().length
        : 0;
  }

  private Block addCrossed() {
    Block block = add(addLevel(nesting.crossed(), RandomDesign::effects), root, null);
    int start = 0;
    for (int term : nesting.crossed()) {
      holders[term] = new Block[design.random().get(term).groupCount()];
      Arrays.fill(holders[term], block);
      crossedStarts[term] = start;
      start += design.random().get(term).effects();
    }
    return block;
  }

  private void addOutermost(int term, BlockLevel level, Block parent) {
    if (nesting.crossed().isEmpty()) {
      Arrays.setAll(holders[term], group -> add(level, parent, null));
      return;
    }
    int[][] members = Ordering.groups(design.random().get(term).groups(), holders[term].length);
    Arrays.setAll(holders[term], group -> add(level, parent, touched(members[group], parent)));
  }

  /** The places in the crossed block's front that the rows touch, or null if they touch all. */
  private int @Nullable [] touched(int[] rows, Block crossed) {
    BitSet places = new BitSet();
    places.set(0, root.width());
    for (int term : nesting.crossed()) {
      RandomDesign random = design.random().get(term);
      for (int row : rows) {
        int first = root.width() + firstEffect(term, random.groups()[row]);
        places.set(first, first + random.columns().length);
      }
    }
    return places.cardinality() == crossed.width() ? null : places.stream().toArray();
  }

  private BlockLevel addLevel(List<Integer> terms, ToIntFunction<RandomDesign> count) {
    BlockLevel level = BlockLevel.of(levels.size(), design, terms, count);
    levels.add(level);
    return level;
  }

  private Block add(BlockLevel level, Block parent, int @Nullable [] places) {
    Block block = new Block(blocks++, level, parent, places, flatLength);
    parent.children.add(block);
    flatLength = Math.addExact(flatLength, block.size() * block.width());
    return block;
  }
}
