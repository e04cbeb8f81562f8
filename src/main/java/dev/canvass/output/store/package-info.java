/** Internal: results to files and back. */
@NullMarked
package dev.canvass.output.store;

import org.jspecify.annotations.NullMarked;
