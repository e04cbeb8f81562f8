/** Internal: R's expressions on columns, and what they learn from the sample. */
@NullMarked
package dev.canvass.formula.variable;

import org.jspecify.annotations.NullMarked;
