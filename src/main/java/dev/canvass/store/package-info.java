/** Internal: results to files and back. */
@NullMarked
package dev.canvass.store;

import org.jspecify.annotations.NullMarked;
