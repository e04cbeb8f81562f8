/** Mixed effects of new sets of unknown group: CMMP and PURE. */
@NullMarked
package dev.canvass.multilevel.extrapolation;

import org.jspecify.annotations.NullMarked;
