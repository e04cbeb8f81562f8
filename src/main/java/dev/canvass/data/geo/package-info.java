/** Internal: areas from GeoJSON, their neighbours, and their outlines for drawing. */
@NullMarked
package dev.canvass.data.geo;

import org.jspecify.annotations.NullMarked;
