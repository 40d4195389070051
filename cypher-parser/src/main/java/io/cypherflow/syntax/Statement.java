package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.syntax.Syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole statement as it was written. */
public record Statement(QueryText text, Mode mode, Query query) {
  public enum Mode {
    RUN,
    EXPLAIN,
    PROFILE
  }

  /** One list of clauses, or several joined by {@code UNION}. */
  public record Query(List<List<ClauseSyntax>> parts, boolean distinct) {
    static Query of(ClauseSyntax... clauses) {
      return new Query(List.of(List.of(clauses)), false);
    }

    /** Whether it ends in {@code RETURN}. */
    public boolean returns() {
      List<ClauseSyntax> clauses = parts.get(parts.size() - 1);
      return clauses.get(clauses.size() - 1) instanceof ProjectionClause last && last.returns();
    }
  }

  /** A clause as it was written. */
  public sealed interface ClauseSyntax {
    Position at();
  }

  public record MatchClause(
      Position at, boolean optional, List<PathPattern> paths, @Nullable Syntax where)
      implements ClauseSyntax {}

  public record UnwindClause(Position at, Syntax list, Name item) implements ClauseSyntax {}

  /** {@code WITH} or {@code RETURN}. */
  public record ProjectionClause(
      Position at,
      boolean returns,
      boolean distinct,
      boolean star,
      List<Item> items,
      List<SortItem> order,
      @Nullable Syntax skip,
      @Nullable Syntax limit,
      @Nullable Syntax where)
      implements ClauseSyntax {

    /** A {@code RETURN} of the items, or of {@code *} if there are none. */
    public static ProjectionClause returning(Position at, List<Item> items) {
      return new ProjectionClause(
          at, true, false, items.isEmpty(), items, List.of(), null, null, null);
    }
  }

  public record CreateClause(Position at, List<PathPattern> paths) implements ClauseSyntax {}

  public record DeleteClause(Position at, boolean detach, List<Syntax> targets)
      implements ClauseSyntax {}

  public record Item(Syntax expression, String text, @Nullable Name alias) {}

  public record SortItem(Syntax expression, boolean descending) {}
}
