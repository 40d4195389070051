package io.cypherflow.query;

import io.cypherflow.values.Type;
import java.util.List;

/** A field of a variable that is certainly a vertex or an edge, so that a scan can supply it. */
public record Attribute(Variable variable, Field field) implements Column {
  @Override
  public Type type() {
    return field.type(variable.type());
  }

  @Override
  public List<Expr> children() {
    return List.of(variable);
  }

  @Override
  public Expr with(List<Expr> children) {
    return Expressions.access(children.get(0), field);
  }

  @Override
  public String toString() {
    return field.describe(variable);
  }
}
