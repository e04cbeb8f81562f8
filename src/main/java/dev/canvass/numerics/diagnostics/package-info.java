/** Internal: summaries and convergence measures of arrays of draws. */
@NullMarked
package dev.canvass.numerics.diagnostics;

import org.jspecify.annotations.NullMarked;
