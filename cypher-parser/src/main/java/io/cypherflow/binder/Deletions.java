package io.cypherflow.binder;

import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps the rest of a statement away from what it has deleted. Rows may still hold such an element,
 * so scans go on giving it, marked as {@link Field.Deleted}. Patterns must pass it over, and
 * reading its data is an error.
 */
final class Deletions {
  private boolean any;

  /** The variables that patterns have bound since the last {@code DELETE}. */
  private final Set<Expr> alive = new HashSet<>();

  void add() {
    any = true;
    alive.clear();
  }

  /** What a pattern demands of one of its elements. */
  List<Expr> requireAlive(Variable element, boolean bindsIt) {
    if (!any) {
      return List.of();
    } else if (bindsIt) {
      alive.add(element);
    }
    return List.of(Expressions.not(Expressions.access(element, new Field.Deleted())));
  }

  /** Reads a field. A deleted edge still has its type and its ends. */
  Expr access(Expr owner, Field field) {
    Expr value = Expressions.access(owner, field);
    boolean stays =
        field == Field.Part.TYPE || field == Field.Part.SOURCE || field == Field.Part.TARGET;
    return !any || stays || alive.contains(owner) || !owner.type().mayBe(Type.ELEMENT)
        ? value
        : Expressions.call(
            WriteFunctions.UNLESS_DELETED, Expressions.access(owner, new Field.Deleted()), value);
  }
}
