/** Public API: a Gibbs engine that knows no model, and checks for its updates. */
@NullMarked
package dev.canvass.gibbs;

import org.jspecify.annotations.NullMarked;
