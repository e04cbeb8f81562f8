/** Internal: the survey model, its transformations and its updates. */
@NullMarked
package dev.canvass.survey;

import org.jspecify.annotations.NullMarked;
