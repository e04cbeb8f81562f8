/** Internal: numbered tasks on threads. */
@NullMarked
package dev.canvass.parallel;

import org.jspecify.annotations.NullMarked;
