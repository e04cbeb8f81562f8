package dev.canvass.fit;

import java.util.function.DoubleConsumer;

/** Hears of a run as it goes. Library code prints nothing. */
@FunctionalInterface
public interface Observer {
  void warn(String text);

  /** A long stage begins. The listener is told the share of it that is done. */
  default DoubleConsumer stage(String name) {
    return share -> {};
  }
}
