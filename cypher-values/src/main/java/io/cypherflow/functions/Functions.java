package io.cypherflow.functions;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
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
              .toList(),
          () ->
              Stream.of(Conversions.ofBytes(), ApocText.all(), ApocCollections.all())
                  .flatMap(List::stream)
                  .toList());

  private final Map<String, ScalarFunction> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * The rarer ones. They are made only for a query that asks for one, since each costs time at the
   * start of a JVM. A function that a program adds takes the place of one of these.
   */
  private final Supplier<List<ScalarFunction>> bundled;

  private Functions(List<ScalarFunction> functions, Supplier<List<ScalarFunction>> bundled) {
    this.bundled = bundled;
    for (ScalarFunction function : functions) {
      if (byName.put(function.name(), function) != null
          || Aggregator.named(function.name()).isPresent()) {
        throw new IllegalArgumentException("There already is a function " + function);
      }
    }
  }

  /** Fails if the name is taken. */
  public Functions with(ScalarFunction added) {
    return new Functions(
        Stream.concat(byName.values().stream(), Stream.of(added)).toList(), bundled);
  }

  public Functions alsoBundling(Supplier<List<ScalarFunction>> more) {
    return new Functions(
        List.copyOf(byName.values()),
        () -> Stream.concat(bundled.get().stream(), more.get().stream()).toList());
  }

  public Optional<ScalarFunction> named(String name) {
    return Optional.ofNullable(byName.get(name))
        .or(
            () ->
                bundled.get().stream().filter(it -> it.name().equalsIgnoreCase(name)).findFirst());
  }

  /** Whether no program has added it. */
  public boolean isBuiltIn(String name) {
    return BUILT_IN.byName.containsKey(name) || !byName.containsKey(name);
  }

  public Set<String> names() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(byName.keySet());
    bundled.get().forEach(function -> names.add(function.name()));
    return names;
  }
}
