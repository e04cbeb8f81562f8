/** Internal: direct estimates, and checks of the sample's design. */
@NullMarked
package dev.canvass.design;

import org.jspecify.annotations.NullMarked;
