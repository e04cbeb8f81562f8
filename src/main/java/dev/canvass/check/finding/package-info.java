/** What a check finds, what it advises, and the verdict on all of them. */
@NullMarked
package dev.canvass.check.finding;

import org.jspecify.annotations.NullMarked;
