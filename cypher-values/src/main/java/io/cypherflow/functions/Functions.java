package io.cypherflow.functions;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The functions that a query can call by name. Immutable; names are not case-sensitive. */
public final class Functions {
  public static final Functions BUILT_IN =
      new Functions(
          Stream.of(
                  MathFunctions.all(),
                  StringFunctions.all(),
                  ListFunctions.all(),
                  Conversions.all(),
                  GraphFunctions.all(),
                  TemporalFunctions.all(),
                  GeometryFunctions.all(),
                  TypeFunctions.all())
              .flatMap(List::stream)
              .toList());

  private final Map<String, ScalarFunction> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private Functions(List<ScalarFunction> functions) {
    for (ScalarFunction function : functions) {
      if (byName.put(function.name(), function) != null
          || Aggregator.named(function.name()).isPresent()) {
        throw new IllegalArgumentException("There already is a function " + function);
      }
    }
  }

  /** Fails if the name is taken. */
  public Functions with(ScalarFunction added) {
    return new Functions(Stream.concat(byName.values().stream(), Stream.of(added)).toList());
  }

  public Optional<ScalarFunction> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(byName.keySet());
  }
}
