package dev.canvass.data.table.time;

/** What a date counts from the start of 1970 when it is a number, as R's Date and POSIXct do. */
public enum DateUnit {
  DAYS(86_400),
  SECONDS(1);

  public final double seconds;

  DateUnit(double seconds) {
    this.seconds = seconds;
  }
}
