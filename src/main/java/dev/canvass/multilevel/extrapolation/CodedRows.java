package dev.canvass.multilevel.extrapolation;

import dev.canvass.data.table.Table;
import dev.canvass.multilevel.MixedDesign;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.numerics.math.Vectors;
import java.util.List;

/**
 * Training or new rows.
 *
 * @param covariates the numeric columns as they were read, in the order of their names
 */
record CodedRows(MixedDesign design, List<String> covariateNames, double[][] covariates) {
  static CodedRows of(MixedDesign design, ModelFrame frame, Table table) {
    return new CodedRows(design, frame.numericCovariates(), frame.covariates(table));
  }

  CodedRows select(int[] rows) {
    return new CodedRows(design.select(rows), covariateNames, Vectors.pick(covariates, rows));
  }
}
