package dev.canvass.data.netcdf;

/**
 * A named axis of arrays.
 *
 * @param id its number from 0 within the file
 */
public record Dimension(String name, int size, int id) {}
