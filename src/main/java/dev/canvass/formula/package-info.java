/** Internal: formulas to design matrices. */
@NullMarked
package dev.canvass.formula;

import org.jspecify.annotations.NullMarked;
