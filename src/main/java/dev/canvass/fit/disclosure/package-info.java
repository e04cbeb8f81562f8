/** Internal: which figures would show a respondent's value, and so are withheld. */
@NullMarked
package dev.canvass.fit.disclosure;

import org.jspecify.annotations.NullMarked;
