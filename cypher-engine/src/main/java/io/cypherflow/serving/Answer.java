package io.cypherflow.serving;

import io.cypherflow.engine.RowCursor;
import io.cypherflow.engine.UnknownNames;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.writing.Change;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a statement has given. Whoever takes it closes its rows.
 *
 * @param plan that of {@code EXPLAIN} or {@code PROFILE}
 * @param warnings of names that the graph lacks
 * @param notices of how the statement has run
 */
public record Answer(
    List<String> columns,
    RowCursor rows,
    Access access,
    Map<Change, Long> changes,
    PlanTree.@Nullable Explanation plan,
    List<UnknownNames.Warning> warnings,
    List<String> notices) {

  /** What a statement does to the graph, or under {@code EXPLAIN} would do. */
  public enum Access {
    READ,
    WRITE,
    READ_AND_WRITE,
    SCHEMA;

    static Access of(Statement statement) {
      if (!statement.writes()) {
        return READ;
      }
      return SchemaChange.of(statement) != null
          ? SCHEMA
          : statement.query().returns() ? READ_AND_WRITE : WRITE;
    }
  }
}
