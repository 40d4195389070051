package io.cypherflow.binder;

import io.cypherflow.ErrorKind;
import io.cypherflow.Position;
import io.cypherflow.syntax.QueryText;
import io.cypherflow.values.Limits;
import java.util.HashSet;
import java.util.Set;

/** Counts the parts of a query as they are checked, and refuses one that is too large to plan. */
final class QuerySize {
  private final QueryText text;
  private int clauses;

  /** By their places, since the binder may come to one several times. */
  private final Set<Position> vertices = new HashSet<>();

  private final Set<Position> edges = new HashSet<>();
  private int terms;

  QuerySize(QueryText text) {
    this.text = text;
  }

  void addClause(Position at) {
    check(++clauses, Limits.CLAUSES, at, "clauses", "Split it, or UNWIND a list of the cases.");
  }

  void addEdge(Position at) {
    edges.add(at);
    check(
        edges.size(),
        Limits.PATTERN_EDGES,
        at,
        "edges in its patterns",
        "Split it, or use a path of variable length.");
  }

  /** Call it for a vertex's first mention alone. */
  void addVertex(Position at) {
    vertices.add(at);
    check(
        vertices.size(),
        Limits.PATTERN_VERTICES,
        at,
        "vertices in its patterns",
        "Split it, or use a path of variable length.");
  }

  void addTerm(Position at) {
    check(
        ++terms,
        Limits.TERMS,
        at,
        "terms once its CASE subjects and chained comparisons are spelled out",
        "Name the repeated parts in a WITH.");
  }

  private void check(int count, int limit, Position at, String parts, String hint) {
    if (count > limit) {
      throw text.error(
          ErrorKind.SYNTAX_ERROR,
          at,
          "The query has more than " + Limits.text(limit) + " " + parts,
          hint);
    }
  }
}
