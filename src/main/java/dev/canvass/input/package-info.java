/** Public API: the exception that reports bad input. */
@NullMarked
package dev.canvass.input;

import org.jspecify.annotations.NullMarked;
