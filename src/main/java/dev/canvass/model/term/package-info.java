/** Internal: random terms and their structures. */
@NullMarked
package dev.canvass.model.term;

import org.jspecify.annotations.NullMarked;
