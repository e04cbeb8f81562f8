package dev.canvass.population.frame;

import dev.canvass.data.table.Table;
import dev.canvass.model.sample.SampleTable;
import java.io.Serializable;

/**
 * What is learnt from one part of the population's file, before the file is matched with the
 * sample. It may run on a remote worker.
 */
@FunctionalInterface
public interface PopulationScan<T extends Serializable> extends Serializable {
  /** The sample is that of the written model. */
  T of(Table part, SampleTable sample);
}
