package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Constraint;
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
  public static UpdatePlan plan(Statement.SchemaClause clause, List<Constraint> before) {
    Constraint given = clause.constraint();
    List<Constraint> after = new ArrayList<>(before);
    List<Constraint> added = new ArrayList<>();
    if (given != null && clause.drops()) {
      after.removeIf(
          it ->
              given.keys().isEmpty()
                  ? it.shownName().equals(given.name()) && it.isIndex() == given.isIndex()
                  : it.isLike(given));
    } else if (given != null && before.stream().noneMatch(given::isLike)) {
      Constraint namesake =
          before.stream().filter(it -> it.shownName().equals(given.name())).findAny().orElse(null);
      if (namesake == null) {
        after.add(given);
        added.add(given);
      } else if (!clause.ifAbsent()) {
        throw new CypherException(
            ErrorKind.SEMANTIC_ERROR,
            "There already is the "
                + (namesake.isIndex() ? "index " : "constraint ")
                + namesake
                + ". Drop it, or choose another name.");
      }
    }
    return new UpdatePlan(List.of(), null, added, List.copyOf(after), new Variable.Factory());
  }
}
