package dev.canvass.spec;

import dev.canvass.data.table.Table;
import dev.canvass.model.sample.SampleTable;

/** The specification of stored chains, and the sample that they were fitted to. */
public record FittedModel(Specification specification, SampleTable sample) {
  /** From what is stored: the specification, what it learnt, and a copy of the fitted rows. */
  public static FittedModel of(Specification stored, Learnt learnt, Table fittedRows) {
    SampleTable sample = learnt.sampleOfFittedRows(stored.model(), fittedRows);
    return new FittedModel(
        stored.with(ModelSettings::formula, sample.roles().formula().withoutAdded()), sample);
  }
}
