/** Internal: holds an adaptive fit's fill-in to the weighted sample. */
@NullMarked
package dev.canvass.design.calibration;

import org.jspecify.annotations.NullMarked;
