/** Internal: a fit as one self-contained web page. */
@NullMarked
package dev.canvass.report;

import org.jspecify.annotations.NullMarked;
