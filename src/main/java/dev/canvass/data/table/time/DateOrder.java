package dev.canvass.data.table.time;

/** The order of the day, the month and the year in a date of numbers. */
public enum DateOrder {
  DMY,
  MDY,
  YMD
}
