package dev.canvass.check;

import dev.canvass.check.residual.Suspects;
import dev.canvass.population.statistic.Indicator;

/** A statistic to publish, and the fitted rows' domains. A whole population has no column. */
record Published(Indicator indicator, int response, Suspects.Domains domains) {
  String by() {
    return domains.column();
  }
}
