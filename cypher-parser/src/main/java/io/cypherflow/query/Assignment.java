package io.cypherflow.query;

import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement.Effect;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * One change to one element in each row that passes a condition.
 *
 * @param key null unless it sets one property
 * @param value that property's value, a map of them, or a list of labels
 */
public record Assignment(Expr condition, Expr target, Effect effect, Expr key, Expr value)
    implements Serializable {

  public static final Assignment NOTHING =
      new Assignment(
          Expressions.TRUE,
          Expressions.NULL,
          Effect.SET_PROPERTY,
          Expressions.NULL,
          Expressions.NULL);

  public static Assignment deleting(Expr target) {
    return new Assignment(
        Expressions.TRUE, target, Effect.DELETE, Expressions.NULL, Expressions.NULL);
  }

  public Stream<Expr> expressions() {
    return Stream.of(condition, target, key, value);
  }

  public Assignment map(UnaryOperator<Expr> change) {
    return new Assignment(
        condition, change.apply(target), effect, change.apply(key), change.apply(value));
  }

  public Assignment onlyIf(Expr further) {
    return new Assignment(
        condition.equals(Expressions.TRUE) ? further : Expressions.and(List.of(condition, further)),
        target,
        effect,
        key,
        value);
  }

  /** The labels that it adds or removes. */
  public List<String> labels() {
    if (effect.isOnLabels() && !(value instanceof Expr.Constant)) {
      return List.of(Labels.COMPUTED);
    }
    return effect.isOnLabels()
        ? Values.list(((Expr.Constant) value).value()).stream().map(String::valueOf).toList()
        : List.of();
  }

  /** Whether it may change what is read from an element of some type. */
  public boolean mayChange(Type owner, Field field) {
    if (effect == Effect.DELETE
        || Stream.of(Kind.VERTEX, Kind.EDGE)
            .noneMatch(kind -> owner.mayBe(kind) && target.type().mayBe(kind))) {
      return false;
    } else if (effect.isOnLabels()) {
      return field == Field.Part.LABELS
          || (field instanceof Field.HasLabels test && test.labels().dependsOn(labels()));
    }
    return field == Field.Part.PROPERTIES
        || (field instanceof Field.Key read && maySet(read.key()));
  }

  /** Some sources ignore a key's case. */
  private boolean maySet(String name) {
    if (effect == Effect.SET_PROPERTY) {
      return !(key instanceof Expr.Constant constant)
          || name.equalsIgnoreCase(String.valueOf(constant.value()));
    }
    return effect == Effect.REPLACE_PROPERTIES
        || Expressions.keysOf(value)
            .map(keys -> keys.stream().anyMatch(name::equalsIgnoreCase))
            .orElse(true);
  }

  @Override
  public String toString() {
    return switch (effect) {
      case SET_PROPERTY -> target + "[" + key + "] = " + value;
      case ADD_PROPERTIES -> target + " += " + value;
      case REPLACE_PROPERTIES -> target + " = " + value;
      case ADD_LABELS -> target + ":" + String.join(":", labels());
      case REMOVE_LABELS -> "remove " + target + ":" + String.join(":", labels());
      case DELETE -> "delete " + target;
    };
  }
}
