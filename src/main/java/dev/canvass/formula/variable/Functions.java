package dev.canvass.formula.variable;

import dev.canvass.data.table.Spelling;
import dev.canvass.formula.variable.Expression.Argument;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The functions that a formula may call, and R's rules for matching their arguments. */
public final class Functions {
  /** The parameters that take TRUE or FALSE. */
  public static final Set<String> FLAGS =
      Set.of(
          "center",
          "scale",
          "raw",
          "intercept",
          "right",
          "include.lowest",
          "na.rm",
          "ordered",
          "ordered_result");

  /** The functions that give a factor. */
  static final Set<String> FACTORS =
      Set.of("factor", "as.factor", "ordered", "as.ordered", "relevel", "cut", "C");

  /** The functions that give constants, which are learnt from the sample. */
  static final Set<String> SUMMARIES =
      Set.of("mean", "sd", "var", "median", "min", "max", "range", "quantile");

  static final Map<String, DoubleUnaryOperator> OF_ONE_NUMBER =
      Map.ofEntries(
          Map.entry("", x -> x),
          Map.entry("I", x -> x),
          Map.entry("offset", x -> x),
          Map.entry("as.numeric", x -> x),
          Map.entry("as.integer", x -> x < 0 ? Math.ceil(x) : Math.floor(x)),
          Map.entry("log2", x -> Math.log(x) / Math.log(2)),
          Map.entry("log10", Math::log10),
          Map.entry("log1p", Math::log1p),
          Map.entry("qlogis", x -> Math.log(x / (1 - x))),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("exp", Math::exp),
          Map.entry("abs", Math::abs),
          Map.entry("sin", Math::sin),
          Map.entry("cos", Math::cos),
          Map.entry("round", Math::rint),
          Map.entry("floor", Math::floor),
          Map.entry("ceiling", Math::ceil));

  /** Stands for any number of arguments without names. */
  private static final String ANY = "...";

  /**
   * A function's parameters in R's order.
   *
   * @param required how many of the first ones a call must give
   * @param byName those that a call must name
   */
  private record Signature(int required, List<String> inOrder, List<String> byName) {
    Signature(int required, String... inOrder) {
      this(required, List.of(inOrder), List.of());
    }

    List<String> all() {
      return Stream.concat(inOrder.stream(), byName.stream()).toList();
    }
  }

  private static final Map<String, Signature> SIGNATURES = signatures();

  private Functions() {}

  /** Refuses a name that is no function here. */
  public static void require(String function, Function<String, InputException> problem) {
    if (!SIGNATURES.containsKey(function)) {
      Set<String> known = new TreeSet<>(SIGNATURES.keySet());
      known.remove("");
      throw problem.apply(
          "%s() cannot be used here. %s".formatted(function, Spelling.suggest(function, known)));
    }
  }

  /** Gives each argument its parameter: first by name or the start of one, then by place. */
  public static List<Argument> match(
      String function, List<Argument> given, Function<String, InputException> problem) {
    Signature signature = signature(function);
    String usage = "Here it takes %s.".formatted(String.join(", ", signature.all()));
    List<String> parameters = new ArrayList<>();
    for (Argument argument : given) {
      String name = argument.written();
      List<String> fits =
          signature.all().contains(name)
              ? List.of(name)
              : signature.all().stream().filter(each -> each.startsWith(name)).toList();
      if (!name.isEmpty() && (fits.size() != 1 || parameters.contains(fits.get(0)))) {
        throw problem.apply("%s() cannot use the argument %s. %s".formatted(function, name, usage));
      }
      parameters.add(name.isEmpty() ? "" : fits.get(0));
    }
    List<Argument> matched = new ArrayList<>();
    for (Argument argument : given) {
      if (argument.written().isEmpty()) {
        parameters.set(
            matched.size(),
            signature.inOrder().stream()
                .filter(each -> each.equals(ANY) || !parameters.contains(each))
                .findFirst()
                .orElseThrow(
                    () ->
                        problem.apply(
                            "%s() has too many arguments. %s".formatted(function, usage))));
      }
      matched.add(
          new Argument(argument.written(), parameters.get(matched.size()), argument.value()));
    }
    for (String needed : signature.inOrder().subList(0, signature.required())) {
      if (!parameters.contains(needed)) {
        throw problem.apply("%s() lacks the argument %s. %s".formatted(function, needed, usage));
      }
    }
    return List.copyOf(matched);
  }

  static String firstParameter(String function) {
    return signature(function).inOrder().get(0);
  }

  private static Signature signature(String function) {
    return Objects.requireNonNull(SIGNATURES.get(function));
  }

  private static Map<String, Signature> signatures() {
    Map<String, Signature> all = new HashMap<>();
    OF_ONE_NUMBER.keySet().forEach(name -> all.put(name, new Signature(1, "x")));
    SUMMARIES.forEach(name -> all.put(name, new Signature(1, List.of("x"), List.of("na.rm"))));
    all.put("quantile", new Signature(1, "x", "probs", "na.rm"));
    Stream.of("c", "pmin", "pmax").forEach(name -> all.put(name, new Signature(1, ANY)));
    all.put("seq", new Signature(2, "from", "to", "by", "length.out"));
    all.put("log", new Signature(1, "x", "base"));
    all.put("ifelse", new Signature(3, "test", "yes", "no"));
    all.put("scale", new Signature(1, "x", "center", "scale"));
    all.put("poly", new Signature(1, List.of("x", "degree"), List.of("raw")));
    all.put("ns", new Signature(1, "x", "df", "knots", "intercept", "Boundary.knots"));
    all.put("bs", new Signature(1, "x", "df", "knots", "degree", "intercept", "Boundary.knots"));
    all.put(
        "cut",
        new Signature(
            2, "x", "breaks", "labels", "include.lowest", "right", "dig.lab", "ordered_result"));
    all.put("factor", new Signature(1, List.of("x", "levels", "labels"), List.of("ordered")));
    all.put("ordered", new Signature(1, "x", "levels", "labels"));
    Stream.of("as.factor", "as.ordered", "as.character", "as.Date")
        .forEach(name -> all.put(name, new Signature(1, "x")));
    all.put(
        "C", new Signature(1, List.of("object", "contr", "how.many"), List.of("base", "scores")));
    all.put("as.POSIXct", new Signature(1, "x", "tz"));
    all.put("difftime", new Signature(2, List.of("time1", "time2"), List.of("units")));
    all.put("relevel", new Signature(2, "x", "ref"));
    return Map.copyOf(all);
  }
}
