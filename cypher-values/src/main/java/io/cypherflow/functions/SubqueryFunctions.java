package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.NEVER_FAILS;
import static io.cypherflow.functions.ScalarFunction.Trait.SEES_NULL;
import static io.cypherflow.functions.ScalarFunction.function;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What plans use to hand a subquery's results to the expression around it. */
public final class SubqueryFunctions {
  /** The only item of each list in a list. Null gives the empty list. */
  public static final ScalarFunction UNWRAP =
      function("unwrap", Type.LIST)
          .with(SEES_NULL, NEVER_FAILS)
          .typed(types -> Type.listOf(types.get(0).item().item()))
          .as(
              a ->
                  a.orNull(0) == null
                      ? List.of()
                      : a.list(0).stream().map(item -> Values.list(item).get(0)).toList());

  /** A text that two values share only if no query can tell them apart. */
  public static final ScalarFunction IDENTITY =
      function("identity", Type.ANY)
          .with(NEVER_FAILS)
          .gives(Type.STRING)
          .as(a -> Literals.of(Values.replaceElements(a.get(0), SubqueryFunctions::reference)));

  /** The map of a list of pairs. */
  public static final ScalarFunction TO_MAP =
      function("toMap", Type.LIST).with(NEVER_FAILS).gives(Type.MAP).as(a -> toMap(a.list(0)));

  /** The positions in a list. */
  public static final ScalarFunction INDEXES =
      function("indexes", Type.LIST)
          .with(NEVER_FAILS)
          .as(a -> IntegerRange.of(0, a.list(0).size() - 1L, 1));

  private SubqueryFunctions() {}

  private static Element reference(Element element) {
    return element instanceof Vertex ? new Vertex(element.id()) : new Edge(element.id());
  }

  private static Map<String, @Nullable Object> toMap(List<@Nullable Object> pairs) {
    Map<String, @Nullable Object> map = new TreeMap<>();
    pairs.forEach(pair -> map.put((String) Values.list(pair).get(0), Values.list(pair).get(1)));
    return map;
  }
}
