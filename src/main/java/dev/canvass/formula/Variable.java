package dev.canvass.formula;

/**
 * One operand of a term, such as {@code age}, {@code log(age)} or {@code factor(age)}.
 *
 * @param label its name as R prints it
 * @param declaredFactor whether {@code factor()} makes it categorical whatever its cells hold
 */
public record Variable(String label, Expression expression, boolean declaredFactor) {}
