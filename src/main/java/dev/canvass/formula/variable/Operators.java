package dev.canvass.formula.variable;

import java.util.function.DoubleBinaryOperator;

/** R's operators on two numbers. */
final class Operators {
  private Operators() {}

  static DoubleBinaryOperator of(String sign) {
    return switch (sign) {
      case "+" -> (a, b) -> a + b;
      case "-" -> (a, b) -> a - b;
      case "*" -> (a, b) -> a * b;
      case "/" -> (a, b) -> a / b;
      case "^" -> Math::pow;
      case "%%" -> Operators::modulo;
      case "%/%" -> (a, b) -> Math.rint((a - modulo(a, b)) / b);
      case "==" -> (a, b) -> truth(a == b, a, b);
      case "!=" -> (a, b) -> truth(a != b, a, b);
      case "<" -> (a, b) -> truth(a < b, a, b);
      case "<=" -> (a, b) -> truth(a <= b, a, b);
      case ">" -> (a, b) -> truth(a > b, a, b);
      case ">=" -> (a, b) -> truth(a >= b, a, b);
      case "&" -> (a, b) -> truth(a != 0 && b != 0, a, b);
      case "|" -> (a, b) -> truth(a != 0 || b != 0, a, b);
      default -> throw new IllegalArgumentException(sign);
    };
  }

  /** The remainder has the divisor's sign, as in R. */
  private static double modulo(double a, double b) {
    return a % b * b < 0 ? a % b + b : a % b;
  }

  /** A truth value is missing if either operand is. */
  static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
