package dev.canvass.family;

/**
 * One response in one chain, as the {@link Family#update update} of its family's parameters sees
 * it. Where occasions have their own parameters, it is one occasion.
 */
public interface FamilyState {
  /** The sample's values, at the chain's predictors and parameters. */
  FamilyRows rows();

  double parameter(int index);

  void setParameter(int index, double value);

  /** The log likelihood of the sample's values, if one parameter had another value. */
  double logLikelihood(int index, double value);
}
