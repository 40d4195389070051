package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.UniqueConstraint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans a statement on a constraint or an index, which has no steps. */
public final class SchemaChange {
  private SchemaChange() {}

  /** The statement's only clause, if it is of this kind. */
  public static Statement.@Nullable SchemaClause of(Statement statement) {
    return statement.query().parts().get(0).get(0) instanceof Statement.SchemaClause clause
        ? clause
        : null;
  }

  /** A constraint that is there already, or is gone already, changes nothing. */
  public static UpdatePlan plan(Statement.SchemaClause clause, List<UniqueConstraint> before) {
    UniqueConstraint given = clause.constraint();
    List<UniqueConstraint> after = new ArrayList<>(before);
    List<UniqueConstraint> added = new ArrayList<>();
    if (given != null && clause.drops()) {
      after.removeIf(
          it -> given.keys().isEmpty() ? it.name().equals(given.name()) : it.isLike(given));
    } else if (given != null && before.stream().noneMatch(given::isLike)) {
      for (UniqueConstraint other : before) {
        if (!given.name().isEmpty() && other.name().equals(given.name())) {
          throw new CypherException(
              ErrorKind.SEMANTIC_ERROR,
              "There already is the constraint " + other + ". Drop it, or choose another name.");
        }
      }
      after.add(given);
      added.add(given);
    }
    return new UpdatePlan(List.of(), null, added, List.copyOf(after), new Variable.Factory());
  }
}
