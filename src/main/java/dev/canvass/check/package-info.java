/** The checks of a fit against its sample and its population. */
@NullMarked
package dev.canvass.check;

import org.jspecify.annotations.NullMarked;
