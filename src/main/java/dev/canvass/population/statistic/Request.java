package dev.canvass.population.statistic;

import org.jspecify.annotations.Nullable;

/**
 * An estimate that the user asks for.
 *
 * @param by the population's column of domains, if any
 * @param response the one response that it concerns; otherwise it is computed for each
 */
public record Request(Indicator indicator, @Nullable String by, @Nullable String response) {}
