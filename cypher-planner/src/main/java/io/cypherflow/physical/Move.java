package io.cypherflow.physical;

import io.cypherflow.plan.Cutoff;
import io.cypherflow.plan.Hop;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.PlanText;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One instruction of a traversal. It reads and binds vertices and edges by their numbers in the
 * store, runs the moves after it for each way that it matches, and adds up how many matches they
 * count.
 *
 * <pre>
 * MATCH (a:Person)-[:knows]->(b)-[:likes]->() RETURN b.name, count(*)
 *
 * Start (b), Emit b.name, Count { Follow (b)<-[:knows]-(a:Person) }, Follow (b)-[:likes]->()
 * </pre>
 *
 * The moves after an {@link Emit} or a {@link Send} only count. Here each is a degree.
 */
public sealed interface Move extends Serializable {
  <R> R accept(Visitor<R> visitor);

  /** Has a method for each move. */
  interface Visitor<R> {
    R visit(Start move);

    R visit(Seek move);

    R visit(Locate move);

    R visit(HasLabels move);

    R visit(Check move);

    R visit(Follow move);

    R visit(Walk move);

    R visit(Nested move);

    R visit(Receive move);

    R visit(Send move);

    R visit(Emit move);
  }

  /** The variables whose numbers it sets. */
  default List<Variable> binds() {
    return List.of();
  }

  /** Those whose numbers it needs. */
  default List<Variable> uses() {
    return List.of();
  }

  /** The columns whose values it needs. */
  default Set<Column> reads() {
    return Set.of();
  }

  /** The vertex whose lists it looks up, if there is one. */
  default @Nullable Variable home() {
    return null;
  }

  /**
   * Goes through one work item's share of the vertices.
   *
   * @param leaving if there is one, tables without such edges are skipped
   */
  record Start(
      Variable vertex,
      Labels labels,
      @Nullable Hop leaving,
      List<Restriction> restrictions,
      int items)
      implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return List.of(vertex);
    }

    @Override
    public String toString() {
      return "Start at ("
          + PlanText.labelled(vertex, labels)
          + ")"
          + (restrictions.isEmpty()
              ? ""
              : ", narrowed by " + restrictions.stream().map(Restriction::key).distinct().toList());
    }
  }

  /**
   * Takes the vertices that an index has for a value of the match so far. It may take others too,
   * so the predicate that it stands for is still checked.
   */
  record Seek(Variable vertex, Labels labels, String key, Expr value) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return List.of(vertex);
    }

    @Override
    public Set<Column> reads() {
      return Expressions.columns(value);
    }

    @Override
    public String toString() {
      return "Seek (" + PlanText.labelled(vertex, labels) + ") by " + key + " = " + value;
    }
  }

  /** Finds the number of a vertex that the input row has, which may be null. */
  record Locate(Variable vertex) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return List.of(vertex);
    }

    @Override
    public Set<Column> reads() {
      return Set.of(vertex);
    }

    @Override
    public String toString() {
      return "Locate " + vertex;
    }
  }

  /** No null passes. */
  record HasLabels(Variable vertex, Labels labels) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> uses() {
      return List.of(vertex);
    }

    @Override
    public String toString() {
      return "Check (" + PlanText.labelled(vertex, labels) + ")";
    }
  }

  record Check(Expr predicate) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Set<Column> reads() {
      return Expressions.columns(predicate);
    }

    @Override
    public String toString() {
      return "Check " + predicate;
    }
  }

  /**
   * Takes each edge of a hop.
   *
   * @param closes whether its far end is bound, and is searched for in the sorted list
   * @param unlike the edges that its edge must not be, and the vertices that its far end must not
   *     be
   * @param meets the hop to the same end that the next move closes with, or must not find. Its list
   *     is marked, which spares that move for all other neighbours.
   */
  record Follow(Hop hop, boolean closes, List<Variable> unlike, @Nullable Hop meets)
      implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return closes ? List.of(hop.edge().edge()) : List.of(hop.edge().edge(), hop.to());
    }

    @Override
    public List<Variable> uses() {
      List<Variable> used = new ArrayList<>(unlike);
      used.add(hop.from());
      used.addAll(closes ? List.of(hop.to()) : List.of());
      used.addAll(meets == null ? List.of() : List.of(meets.from()));
      return used;
    }

    @Override
    public Variable home() {
      return hop.from();
    }

    @Override
    public String toString() {
      return (closes ? "Close " : "Follow ")
          + hop
          + (unlike.isEmpty() ? "" : ", unlike " + unlike)
          + (meets == null || closes ? "" : ", against the list of " + meets.from());
    }
  }

  /**
   * Finds the paths of a variable-length edge, or only their ends.
   *
   * @param budget the most steps that one task may take
   * @param away in a partitioned traversal, how a path that reaches another task's vertex gets
   *     there
   * @param resumes whether it goes on with such paths
   */
  record Walk(
      VarLengthEdge varLength,
      boolean closes,
      Labels toLabels,
      long budget,
      @Nullable Send away,
      boolean resumes)
      implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return Stream.of(resumes ? null : varLength.path(), closes ? null : varLength.to())
          .filter(Objects::nonNull)
          .toList();
    }

    @Override
    public List<Variable> uses() {
      return Stream.of(
              resumes ? varLength.path() : varLength.from(), closes ? varLength.to() : null)
          .filter(Objects::nonNull)
          .toList();
    }

    @Override
    public Set<Column> reads() {
      return varLength.outerColumns();
    }

    /** Whether its task has only some of the vertices. */
    public boolean isPartitioned() {
      return away != null || resumes;
    }

    @Override
    public Variable home() {
      return varLength.from();
    }

    @Override
    public String toString() {
      String verb = varLength.goal() == LogicalOperator.Goal.EVERY_PATH ? "Walk " : "Search ";
      return (resumes ? "Go on walking " : verb) + varLength.describe(toLabels);
    }
  }

  /**
   * Runs moves of its own.
   *
   * @param key if there is one, their count depends only on this vertex, and is remembered for it
   */
  record Nested(Use use, List<Move> moves, @Nullable Variable key) implements Move {
    /** What becomes of their matches. */
    public enum Use {
      /** They multiply those of the later moves. */
      COUNT,
      /** The same, but none counts as one. */
      COUNT_OPTIONAL,
      /** The later moves run for each, or else once with nulls. */
      OPTIONAL,
      EXISTS,
      NOT_EXISTS
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return moves.stream().flatMap(move -> move.binds().stream()).toList();
    }

    @Override
    public List<Variable> uses() {
      List<Variable> own = binds();
      return moves.stream()
          .flatMap(move -> move.uses().stream())
          .filter(it -> !own.contains(it))
          .toList();
    }

    @Override
    public Set<Column> reads() {
      List<Variable> own = binds();
      return moves.stream()
          .flatMap(move -> move.reads().stream())
          .filter(it -> !own.contains(it.variable()))
          .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public @Nullable Variable home() {
      return moves.stream().map(Move::home).filter(Objects::nonNull).findFirst().orElse(null);
    }

    @Override
    public String toString() {
      return use.name().charAt(0)
          + PlanText.words(use).substring(1)
          + (key == null ? "" : " once for each " + key)
          + moves.stream().map(Move::toString).collect(Collectors.joining("; ", " { ", " }"));
    }
  }

  /**
   * The columns that a partial match carries to another task, besides its count.
   *
   * @param numbered vertices, edges and paths
   * @param values properties that an earlier task has read, and that a later fragment needs
   * @param withRow whether the input row is still needed
   */
  record ExchangePayload(List<Variable> numbered, List<Column> values, boolean withRow)
      implements Serializable {
    @Override
    public String toString() {
      return Stream.concat(numbered.stream(), values.stream()).distinct().toList()
          + (withRow ? " and the row" : "");
    }
  }

  /** Goes through a block that a {@link Send} has written. */
  record Receive(ExchangePayload payload) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> binds() {
      return payload.numbered;
    }

    @Override
    public String toString() {
      return "Receive";
    }
  }

  /**
   * Packs each match into a block for another task.
   *
   * @param to the element that the address is that of
   */
  record Send(Address address, @Nullable Variable to, ExchangePayload payload, int tasks)
      implements Move {
    /** Which task is meant. */
    public enum Address {
      /** Of a vertex, of an edge's source, or of a path's end. */
      OWNER,
      /** The one that can {@link Locate} a vertex. */
      DIRECTORY,
      /** Each in turn. */
      ANY
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Variable> uses() {
      return Stream.concat(
              payload.numbered.stream(), Stream.ofNullable(address == Address.OWNER ? to : null))
          .toList();
    }

    @Override
    public Set<Column> reads() {
      return new LinkedHashSet<>(payload.values);
    }

    @Override
    public String toString() {
      return "Send "
          + payload
          + (to == null
              ? " to all tasks in turn"
              : " to the " + PlanText.words(address) + " of " + to);
    }
  }

  /**
   * Makes a row: once with its count if there is a column for that, and else once for each match.
   *
   * @param cutoff if there is one, no row is made that enough others have beaten
   */
  record Emit(Layout output, @Nullable Variable count, @Nullable Cutoff cutoff) implements Move {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Set<Column> reads() {
      Set<Column> read = new LinkedHashSet<>(output.columns());
      read.remove(count);
      return read;
    }

    @Override
    public String toString() {
      return "Emit"
          + (cutoff == null
              ? ""
              : " what may be among the first " + cutoff.rows() + " by " + cutoff.key());
    }
  }
}
