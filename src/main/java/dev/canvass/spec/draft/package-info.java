/** A first model file, drafted from the columns of the data. */
@NullMarked
package dev.canvass.spec.draft;

import org.jspecify.annotations.NullMarked;
