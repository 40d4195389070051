package io.cypherflow.binder;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Functions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The procedures behind {@code SHOW}. */
final class Listings {
  private Listings() {}

  /** How many of a listing's first columns it has without {@code YIELD}. */
  static final int USUAL_COLUMNS = 3;

  static Procedure named(String name, Binder.Settings settings) {
    if (name.equals("SHOW PROCEDURES")) {
      return listing(
          "procedures() :: (name :: STRING, description :: STRING, mode :: STRING, signature :: STRING)",
          settings.procedures().all().values().stream()
              .map(
                  it ->
                      List.of(
                          it.signature().name(), it.description(), "READ", it.signature().text())));
    }
    Stream<List<?>> scalar =
        settings.functions().names().stream()
            .map(it -> settings.functions().named(it).orElseThrow())
            .map(
                it ->
                    List.of(
                        it.name(),
                        "Scalar",
                        signature(it),
                        Functions.BUILT_IN.named(it.name()).isPresent(),
                        false));
    Stream<List<?>> aggregating =
        Stream.of(Aggregator.values())
            .filter(it -> Aggregator.named(it.title()).isPresent())
            .map(
                it ->
                    List.of(
                        it.title(),
                        "Aggregating",
                        it.title()
                            + "("
                            + words(it.parameter())
                            + (it.arity() > 1 ? ", FLOAT)" : ")"),
                        true,
                        true));
    return listing(
        "functions() :: (name :: STRING, category :: STRING, signature :: STRING, isBuiltIn :: BOOLEAN, aggregating :: BOOLEAN)",
        Stream.concat(scalar, aggregating)
            .filter(row -> !name.contains(row.get(3).equals(true) ? "USER" : "BUILT")));
  }

  private static String signature(ScalarFunction function) {
    int skipped = function.is(ScalarFunction.Trait.CLOCKED) ? 1 : 0;
    boolean variadic = function.maxArguments() == Integer.MAX_VALUE;
    return IntStream.range(
            skipped, variadic ? function.minArguments() + 1 : function.maxArguments())
        .mapToObj(
            i ->
                words(function.parameter(i))
                    + (i < function.minArguments() ? "" : variadic ? "..." : "?"))
        .collect(Collectors.joining(", ", function.name() + "(", ")"));
  }

  private static String words(Type type) {
    return Type.DATA.isAlways(type)
        ? "ANY"
        : type.toString().replace(" or ", " | ").toUpperCase(Locale.ROOT);
  }

  private static Procedure listing(String signature, Stream<? extends List<?>> rows) {
    List<? extends List<?>> sorted = rows.sorted(OrderKey::compare).toList();
    return new Procedure(
        Parser.signature(signature),
        "",
        new Procedure.EachRow(
            ScalarFunction.function("show" + signature.hashCode()).as(arguments -> sorted)));
  }
}
