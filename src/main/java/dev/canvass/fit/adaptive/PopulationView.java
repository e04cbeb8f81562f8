package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Table;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.frame.PopulationScan;
import java.io.Serializable;
import java.util.List;

/** The population's file, before it is matched with the sample. */
public interface PopulationView {
  /**
   * A table with every label of the groups, the domains and the occasion, but perhaps not every
   * row.
   */
  Table table();

  /** Whether it is a census with more than so many rows. */
  boolean exceeds(int rows);

  /** Runs a scan on every part of the file, with the sample of the written model. */
  <T extends Serializable> List<T> scan(PopulationScan<T> scan, SampleTable written);
}
