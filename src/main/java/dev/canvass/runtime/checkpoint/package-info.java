/** Internal: files from which a killed run continues. */
@NullMarked
package dev.canvass.runtime.checkpoint;

import org.jspecify.annotations.NullMarked;
