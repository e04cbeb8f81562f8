package dev.canvass;

/** What {@link SurveyFit#write(java.nio.file.Path, WriteOption...)} adds or leaves out. */
public enum WriteOption {
  /** Also writes estimates.xlsx, as {@code --excel} does. */
  WORKBOOK,

  /**
   * As {@code --no-microdata}: there is neither microdata.h5 nor residuals.csv, and chains.h5 has
   * no effects. The folder then serves only {@code canvass diagnose} and ArviZ's summaries.
   */
  NO_MICRODATA
}
