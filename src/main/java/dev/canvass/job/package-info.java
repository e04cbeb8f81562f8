/** Internal: a survey fit from its settings to its results. */
@NullMarked
package dev.canvass.job;

import org.jspecify.annotations.NullMarked;
