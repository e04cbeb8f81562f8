package dev.canvass.spec;

import org.jspecify.annotations.Nullable;

/** Where the sample and the list of the population come from. */
public record DataFiles(TableSource sample, @Nullable TableSource population) {}
