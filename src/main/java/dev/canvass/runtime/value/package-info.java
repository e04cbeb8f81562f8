/** Internal: changed copies of immutable values. */
@NullMarked
package dev.canvass.runtime.value;

import org.jspecify.annotations.NullMarked;
