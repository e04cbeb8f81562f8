/** Internal: a fit as one self-contained web page. */
@NullMarked
package dev.canvass.output.report;

import org.jspecify.annotations.NullMarked;
