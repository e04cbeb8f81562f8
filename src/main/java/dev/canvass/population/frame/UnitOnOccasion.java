package dev.canvass.population.frame;

/** The codes by which a row of the sample is matched with its row of a census. */
record UnitOnOccasion(int id, int group, int occasion) {}
