package dev.canvass.check.finding;

/**
 * What a check looks at. A label that does not apply is empty.
 *
 * @param statistic the statistic or the covariate
 * @param by the column of levels or domains
 */
public record Subject(CheckKind kind, String response, String statistic, String by) {}
