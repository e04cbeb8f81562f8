package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import java.util.List;

/** What a change's 95% interval shows. It is clear only if the interval excludes 0. */
enum Change {
  RISE,
  FALL,
  UNCLEAR;

  static Change of(EstimateRow row) {
    double noise = Benchmarking.noise(row);
    return row.lower() > noise ? RISE : row.upper() < -noise ? FALL : UNCLEAR;
  }

  /** Such as "2 clear rises, no clear fall and 5 with no clear change". */
  static String tally(List<EstimateRow> rows) {
    long unclear = UNCLEAR.count(rows);
    if (unclear == rows.size()) {
      return "no clear rise or fall";
    }
    String rises = counted(RISE.count(rows), "clear rise");
    String falls = counted(FALL.count(rows), "clear fall");
    return unclear == 0
        ? rises + " and " + falls
        : "%s, %s and %s with no clear change"
            .formatted(rises, falls, Rounding.count((double) unclear));
  }

  private long count(List<EstimateRow> rows) {
    return rows.stream().filter(row -> of(row) == this).count();
  }

  private static String counted(long count, String noun) {
    return count == 0 ? "no " + noun : Rounding.count((double) count, noun);
  }
}
