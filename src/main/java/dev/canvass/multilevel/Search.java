package dev.canvass.multilevel;

/** Where a search for the optimum ended, and what it took. */
record Search(Criterion.Evaluation point, int iglsCycles, int newtonSteps, boolean converged) {}
