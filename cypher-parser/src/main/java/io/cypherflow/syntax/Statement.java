package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.syntax.Syntax.Name;
import io.cypherflow.values.Constraint;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A whole statement as it was written. */
public record Statement(QueryText text, Mode mode, Query query) {
  public enum Mode {
    RUN,
    EXPLAIN,
    PROFILE
  }

  /** Whether it has a clause that changes the graph or its constraints. */
  public boolean writes() {
    return query.parts().stream().flatMap(List::stream).anyMatch(ClauseSyntax::writes);
  }

  /** What a user should know of its clauses that have no effect. */
  public List<String> notices() {
    Set<String> notices = new LinkedHashSet<>();
    addNotices(query, notices);
    return List.copyOf(notices);
  }

  private static void addNotices(Query query, Set<String> notices) {
    for (ClauseSyntax clause : query.parts().stream().flatMap(List::stream).toList()) {
      if (clause instanceof MatchClause match && match.hinted()) {
        notices.add("USING has no effect. The planner chooses scans, indexes and joins by itself.");
      } else if (clause instanceof SubqueryClause call) {
        addNotices(call.query(), notices);
        if (call.transactions() != null && call.transactions().onError() == OnError.FAIL) {
          notices.add(
              "IN TRANSACTIONS runs as one transaction. If a row fails, the statement does, and changes nothing.");
        }
      }
    }
  }

  public boolean startsWithWrite() {
    return query.parts().get(0).get(0) instanceof WriteClause;
  }

  /** Whether a place in its text comes before all its writes. */
  public boolean readsBeforeWriting(Position at) {
    return query.parts().stream()
        .flatMap(List::stream)
        .filter(ClauseSyntax::writes)
        .map(ClauseSyntax::at)
        .allMatch(
            write ->
                at.line() < write.line()
                    || (at.line() == write.line() && at.column() < write.column()));
  }

  /** One list of clauses, or several joined by {@code UNION}. */
  public record Query(List<List<ClauseSyntax>> parts, boolean distinct) {
    static Query of(ClauseSyntax... clauses) {
      return new Query(List.of(List.of(clauses)), false);
    }

    /** Whether it ends in {@code RETURN}. */
    public boolean returns() {
      List<ClauseSyntax> clauses = parts.get(parts.size() - 1);
      return clauses.get(clauses.size() - 1) instanceof ProjectionClause last
          ? last.returns() || startsAlone(clauses)
          : clauses.size() == 1 && clauses.get(0) instanceof ProcedureClause;
    }

    /** Whether it is a {@code SHOW} that at most sorts and cuts its rows. */
    public static boolean startsAlone(List<ClauseSyntax> clauses) {
      return clauses.get(0) instanceof ProcedureClause call
          && call.name().startsWith("SHOW ")
          && clauses.stream()
              .skip(1)
              .allMatch(
                  it ->
                      it instanceof ProjectionClause paging
                          && !paging.returns()
                          && paging.items().isEmpty());
    }
  }

  /** A clause as it was written. */
  public sealed interface ClauseSyntax {
    Position at();

    default boolean writes() {
      return this instanceof WriteClause
          || (this instanceof ProcedureClause procedure
              && ProcedureClause.WRITING.contains(procedure.name()))
          || (this instanceof SubqueryClause call
              && call.query().parts().stream()
                  .flatMap(List::stream)
                  .anyMatch(ClauseSyntax::writes));
    }
  }

  /**
   * <code>CALL { }</code>.
   *
   * @param imports null if a leading {@code WITH} names them
   */
  public record SubqueryClause(
      Position at,
      boolean optional,
      @Nullable List<Name> imports,
      boolean importsAll,
      Query query,
      @Nullable Transactions transactions)
      implements ClauseSyntax {}

  /**
   * {@code IN TRANSACTIONS}.
   *
   * @param size the rows of each, if it says
   * @param status the variable of {@code REPORT STATUS}
   */
  public record Transactions(@Nullable Syntax size, OnError onError, @Nullable Name status) {}

  /** What follows a transaction that has failed. */
  public enum OnError {
    FAIL,
    CONTINUE,
    BREAK
  }

  /** Without arguments, not even an empty list of them, it takes the parameters of their names. */
  public record ProcedureClause(
      Position at,
      boolean optional,
      String name,
      @Nullable List<Syntax> arguments,
      List<Yielded> yields,
      boolean yieldsAll,
      @Nullable Syntax where)
      implements ClauseSyntax {
    /**
     * The procedures that change the graph. A statement's driver is chosen before it is checked.
     */
    public static final Set<String> WRITING = Set.of("apoc.refactor.mergeNodes");
  }

  public record Yielded(String field, Name variable) {}

  public record MatchClause(
      Position at,
      boolean optional,
      List<PathPattern> paths,
      @Nullable Syntax where,
      boolean hinted)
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

  public record FinishClause(Position at) implements ClauseSyntax {}

  /** Without a delimiter, it loads Parquet. */
  public record LoadClause(
      Position at, Syntax url, Name row, boolean headers, @Nullable String delimiter)
      implements ClauseSyntax {}

  /** A clause that changes the graph or its constraints. */
  public sealed interface WriteClause extends ClauseSyntax {}

  public record CreateClause(Position at, List<PathPattern> paths) implements WriteClause {}

  public record MergeClause(
      Position at, PathPattern path, List<SetItem> onCreate, List<SetItem> onMatch)
      implements WriteClause {}

  /** {@code SET} or {@code REMOVE}. */
  public record SetClause(Position at, List<SetItem> items) implements WriteClause {}

  public record DeleteClause(Position at, boolean detach, List<Syntax> targets)
      implements WriteClause {}

  public record ForEachClause(Position at, Name item, Syntax list, List<ClauseSyntax> clauses)
      implements WriteClause {}

  /**
   * A statement on a constraint or an index, which is its only clause.
   *
   * @param constraint null for all that is not kept. One that is dropped by name has no keys.
   * @param ifAbsent whether it does nothing where the constraint's name is taken
   * @param notice what is not done of it, if anything
   */
  public record SchemaClause(
      Position at, boolean drops, boolean ifAbsent, @Nullable Constraint constraint, String notice)
      implements WriteClause {}

  /** One change to one element. Removing a property is setting it to null. */
  public record SetItem(Syntax target, Effect effect, Syntax key, Syntax value) {}

  /** What a change does with its value. */
  public enum Effect {
    SET_PROPERTY,
    /** {@code +=}. */
    ADD_PROPERTIES,
    REPLACE_PROPERTIES,
    ADD_LABELS,
    REMOVE_LABELS,
    DELETE;

    public boolean isOnLabels() {
      return this == ADD_LABELS || this == REMOVE_LABELS;
    }
  }

  public record Item(Syntax expression, String text, @Nullable Name alias) {}

  public record SortItem(Syntax expression, boolean descending) {}
}
