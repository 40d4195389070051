package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Procedure;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The procedures that a query can call. Immutable.
 *
 * @param bundled those of other modules, which are made only for a query that calls any
 */
public record ProcedureCatalog(Supplier<List<Procedure>> bundled, Map<String, Procedure> byName) {
  public static final ProcedureCatalog NONE = bundling(List::of);

  public static ProcedureCatalog bundling(Supplier<List<Procedure>> bundled) {
    return new ProcedureCatalog(bundled, Map.of());
  }

  /**
   * Adds procedures that are made only when needed. One with the name of a procedure in {@code
   * procedures.cypher} replaces that, also where the queries in that file call it.
   */
  public ProcedureCatalog alsoBundling(Supplier<List<Procedure>> more) {
    return new ProcedureCatalog(
        () -> Stream.concat(bundled.get().stream(), more.get().stream()).toList(), byName);
  }

  /** It takes the place of a built-in one, so that a new release breaks no program. */
  public ProcedureCatalog with(Procedure added) {
    String name = added.signature().name();
    if (byName.containsKey(name)) {
      throw new IllegalArgumentException("There already is a procedure " + name);
    }
    Map<String, Procedure> more = new TreeMap<>(byName);
    more.put(name, added);
    return new ProcedureCatalog(bundled, more);
  }

  /** A procedure of {@code procedures.cypher} that gives these rows without running its query. */
  public static Procedure answered(String name, List<? extends List<?>> rows) {
    Procedure usual = requireNonNull(NONE.all().get(name));
    return new Procedure(
        usual.signature(),
        usual.description(),
        new Procedure.EachRow(ScalarFunction.function(name).as(arguments -> rows)));
  }

  /** With the built-in ones. */
  Map<String, Procedure> all() {
    Map<String, Procedure> all = new TreeMap<>(byName);
    Stream.concat(bundled.get().stream(), BuiltInProcedures.ALL.stream())
        .forEach(procedure -> all.putIfAbsent(procedure.signature().name(), procedure));
    return all;
  }

  /** What to call instead of a name that is unknown. */
  String adviceFor(String name) {
    return Equivalents.adviceFor(name, all().keySet());
  }
}
