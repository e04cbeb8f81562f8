package dev.canvass.formula.variable;

/** Several functions of one number, each a column of the design. */
interface Basis {
  int size();

  double[] at(double x);
}
