package dev.canvass.data.geo;

import java.util.Map;

/**
 * One feature as its file has it.
 *
 * @param number its place in the file, from 1
 * @param id the feature's own "id", as a label; empty if it has none
 * @param properties as labels; empty where one is null, a list or an object
 */
record Feature(int number, String id, Map<String, String> properties, FeatureGeometry geometry) {}
