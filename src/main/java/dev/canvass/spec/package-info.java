/** Internal: the specification of a survey fit, its model file and its stored form. */
@NullMarked
package dev.canvass.spec;

import org.jspecify.annotations.NullMarked;
