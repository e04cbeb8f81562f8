package dev.canvass.data.geo;

/** Why a feature's geometry cannot be taken for an area. */
enum GeometryFault {
  NOT_POLYGON(
      "is not a Polygon or a MultiPolygon",
      "Export the layer of the areas themselves, and not their centres or border lines."),
  MISSHAPEN(
      "has coordinates that are not numbers, or not nested as its type asks",
      "A Polygon is a list of rings, each a list of [x, y], and a MultiPolygon is a list of those."
          + " A failed change of projection leaves NaN or null. Export the file again."),
  NOT_FINITE(
      "has a coordinate that is not a finite number",
      "A failed change of projection leaves these. Export the file again from the original."),
  UNCLOSED(
      "has a ring that is not closed",
      "A ring needs three corners and then its first position again. Check that none is lost, and"
          + " close it, as QGIS's Fix geometries does.");

  final String cause;
  final String remedy;

  GeometryFault(String cause, String remedy) {
    this.cause = cause;
    this.remedy = remedy;
  }
}
