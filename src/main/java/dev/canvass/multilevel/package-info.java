/** Linear mixed models by likelihood: IGLS, RIGLS, Bayes modal, and predictive densities. */
@NullMarked
package dev.canvass.multilevel;

import org.jspecify.annotations.NullMarked;
