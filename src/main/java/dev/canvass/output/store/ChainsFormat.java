package dev.canvass.output.store;

import dev.canvass.model.posterior.Posterior;

/** What the writer and the reader of chains.h5, microdata.h5 and exports agree on. */
final class ChainsFormat {
  /** Raise it when an older release would misread a file, and extend {@link EarlierFormats}. */
  static final int VERSION = 10;

  static final String VERSION_ATTRIBUTE = "canvass_format_version";

  /** The root's attribute that has the same value in a chains.h5 and in its microdata.h5. */
  static final String PAIR_MARK = "pair_mark";

  /** The root's attribute that marks a chains.h5 for which no microdata were asked. */
  static final String NO_MICRODATA = "no_microdata";

  /** The root's attribute that marks an export. */
  static final String EXPORT = "exported";

  /** How the name of a root's attribute ends if it is an input's checksum. */
  static final String SHA_256 = "_sha256";

  static final String POSTERIOR = "posterior";

  /** The group in which a weighted fit keeps the draws of its chains. */
  static final String UNWEIGHTED = "unweighted_posterior";

  /** The group that describes the model. */
  static final String MODEL = "canvass";

  /** The text in that group which holds the mean calibration of a calibrated fill-in. */
  static final String CALIBRATION = "calibration";

  static final String ESTIMATE = "estimate";
  static final String QUANTITY = "quantity";

  private ChainsFormat() {}

  /** Changes with any bit of any draw at these places. */
  static long checksum(Posterior.Values values, int chains, int draws, int[] places) {
    long sum = 0;
    for (int chain = 0; chain < chains; chain++) {
      for (int draw = 0; draw < draws; draw++) {
        for (int place : places) {
          sum =
              Long.rotateLeft(sum, 5) * 31
                  + Double.doubleToLongBits(values.get(chain, draw, place));
        }
      }
    }
    return sum;
  }
}
