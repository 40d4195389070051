package io.cypherflow.plan;

import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which paths between two ends are wanted, where they are tried by rising length.
 *
 * @param candidate stands in the predicate for the path at hand
 * @param vertices the data that the predicate reads of its vertices, if any; so with {@code edges}
 */
public record PathChoice(
    PathPattern.Choice wanted,
    Variable candidate,
    Expr predicate,
    Field.@Nullable Loaded vertices,
    Field.@Nullable Loaded edges)
    implements Serializable {
  /** The column that gives one of the candidate's elements. */
  public Column loaded(Variable element) {
    Field.Loaded data = element.type().is(Kind.EDGE) ? edges : vertices;
    return data == null ? element : new Attribute(element, data);
  }

  /** What the predicate reads of the row that the walk starts from. */
  public Set<Column> outerColumns() {
    Set<Column> read = Expressions.columns(predicate);
    read.remove(candidate);
    return read;
  }

  @Override
  public String toString() {
    return ", " + wanted.count() + (wanted.groups() ? " groups" : "") + PlanText.where(predicate);
  }
}
