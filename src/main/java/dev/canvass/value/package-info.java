/** Internal: changed copies of immutable values. */
@NullMarked
package dev.canvass.value;

import org.jspecify.annotations.NullMarked;
