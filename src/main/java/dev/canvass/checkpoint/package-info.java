/** Internal: files from which a killed run continues. */
@NullMarked
package dev.canvass.checkpoint;

import org.jspecify.annotations.NullMarked;
