package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.Design;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.table.Table;
import java.util.List;

/**
 * Training or new rows.
 *
 * @param covariates the numeric columns as they were read, in the order of their names
 */
record Rows(Design design, List<String> covariateNames, double[][] covariates) {
  static Rows of(Design design, ModelFrame frame, Table table) {
    return new Rows(design, frame.numericCovariates(), frame.covariates(table));
  }

  Rows select(int[] rows) {
    return new Rows(design.select(rows), covariateNames, Design.select(covariates, rows));
  }
}
