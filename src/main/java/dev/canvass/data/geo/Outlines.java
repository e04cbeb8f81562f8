package dev.canvass.data.geo;

import java.util.List;

/**
 * A map ready to draw: projected, simplified, and in whole steps from its top left corner.
 *
 * @param areas in the order of {@link AreaMap#ids}
 */
public record Outlines(int width, int height, List<Outline> areas) {
  /**
   * One area.
   *
   * @param rings shells and holes alike, to fill by the even-odd rule; each is x, y, x, y and so on
   * @param x with y, a point inside, where a mark can stand for an area too small to see
   * @param size the square root of the surface of its largest part
   */
  public record Outline(List<int[]> rings, int x, int y, int size) {}
}
