/** Internal: summaries and convergence measures of arrays of draws. */
@NullMarked
package dev.canvass.diagnostics;

import org.jspecify.annotations.NullMarked;
