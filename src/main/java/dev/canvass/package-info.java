/** Public API: fit a survey model from Java. Start at {@link dev.canvass.Survey}. */
@NullMarked
package dev.canvass;

import org.jspecify.annotations.NullMarked;
