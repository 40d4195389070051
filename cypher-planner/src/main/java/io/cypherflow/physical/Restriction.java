package io.cypherflow.physical;

import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a predicate demands of one property, in a form that a store can answer from a chunk's range,
 * index or bytes. It only narrows the search: the predicate is still evaluated for what is left.
 *
 * @param values one, unless the relation is {@link Relation#ONE_OF}
 */
public record Restriction(String key, Relation relation, List<Object> values)
    implements Serializable {
  /** Beyond this, a look at each row costs less than a search for each value. */
  private static final int MAX_VALUES = 10_000;

  /** How the property stands to the values. */
  public enum Relation {
    ONE_OF,
    AT_LEAST,
    AT_MOST
  }

  /** The restriction that a predicate puts on a property of the element, if it puts one. */
  public static Optional<Restriction> of(Expr predicate, Variable element) {
    if (!(predicate instanceof Expr.Call call) || call.children().size() != 2) {
      return Optional.empty();
    }
    boolean flipped = call.children().get(0) instanceof Expr.Constant;
    if (!(call.children().get(flipped ? 1 : 0) instanceof Attribute attribute
        && attribute.variable().equals(element)
        && attribute.field() instanceof Field.Key property
        && call.children().get(flipped ? 0 : 1) instanceof Expr.Constant constant)) {
      return Optional.empty();
    }
    Object value = constant.value();
    List<Object> one = Stream.ofNullable(value).toList();
    String key = property.key();
    return Optional.ofNullable(
        switch (call.function().name()) {
          case "=" -> new Restriction(key, Relation.ONE_OF, one);
          case "<", "<=" ->
              new Restriction(key, flipped ? Relation.AT_LEAST : Relation.AT_MOST, one);
          case ">", ">=" ->
              new Restriction(key, flipped ? Relation.AT_MOST : Relation.AT_LEAST, one);
          case "IN" ->
              !flipped && value instanceof List<?> items && items.size() <= MAX_VALUES
                  ? new Restriction(
                      key,
                      Relation.ONE_OF,
                      items.stream().filter(Objects::nonNull).map(Object.class::cast).toList())
                  : null;
          default -> null;
        });
  }
}
