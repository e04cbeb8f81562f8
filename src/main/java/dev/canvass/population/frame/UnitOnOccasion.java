package dev.canvass.population.frame;

/** What a row of the sample shares with its row of a census: the codes of these three. */
record UnitOnOccasion(int id, int group, int occasion) {}
