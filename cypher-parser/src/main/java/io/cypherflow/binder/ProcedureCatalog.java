package io.cypherflow.binder;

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

  public ProcedureCatalog alsoBundling(Supplier<Procedure> more) {
    return new ProcedureCatalog(
        () -> Stream.concat(bundled.get().stream(), Stream.of(more.get())).toList(), byName);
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

  /** With the built-in ones. */
  Map<String, Procedure> all() {
    Map<String, Procedure> all = new TreeMap<>(byName);
    Stream.concat(BuiltInProcedures.ALL.stream(), bundled.get().stream())
        .forEach(procedure -> all.putIfAbsent(procedure.signature().name(), procedure));
    return all;
  }

  /** What to call instead of a name that is unknown. */
  String adviceFor(String name) {
    return Equivalents.adviceFor(name, all().keySet());
  }
}
