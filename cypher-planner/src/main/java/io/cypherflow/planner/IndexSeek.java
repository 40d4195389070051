package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.functions.Operators;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A vertex that each row at hand looks up by a property, in place of a join with all of its label.
 *
 * @param matches how many vertices one lookup gives
 * @param chunks how many indexes it asks, since each chunk has its own
 */
public record IndexSeek(Move.Seek move, Estimate vertices, double matches, double chunks) {
  /** How many vertices a store puts into one chunk. */
  private static final double CHUNK_ROWS = 1 << 17;

  /** In nanoseconds: asking an index that stays in the processor's cache, and one of several. */
  private static final double PROBE = 200;

  private static final double COLD_PROBE = 1200;

  /** Reading one vertex, and one row of a join. */
  private static final double READ = 60;

  private static final double JOIN = 250;

  /** The most selective one that some predicates allow. */
  public static Optional<IndexSeek> best(
      Variable vertex, Labels labels, List<Expr> predicates, Estimator estimator) {
    Estimate all = estimator.vertices(vertex, labels);
    return predicates.stream()
        .flatMap(it -> moveFor(it, vertex, labels).stream())
        .map(
            move -> {
              Expr key = new Attribute(vertex, new Field.Key(move.key()));
              double matches = all.rows() / estimator.distinct(key, all);
              return new IndexSeek(move, all, matches, Math.ceil(all.rows() / CHUNK_ROWS));
            })
        .min(Comparator.comparingDouble(IndexSeek::matches));
  }

  /** The lookup for a predicate that equates a vertex's property with a value of other columns. */
  private static Optional<Move.Seek> moveFor(Expr predicate, Variable vertex, Labels labels) {
    Expr test =
        predicate instanceof Expr.Lenient lenient ? lenient.attempt().children().get(0) : predicate;
    for (int side = 0; Expressions.isCall(Operators.EQUAL, test) && side < 2; side++) {
      Expr value = test.children().get(1 - side);
      Set<Variable> read = Expressions.variables(value);
      if (test.children().get(side) instanceof Attribute property
          && property.variable().equals(vertex)
          && property.field() instanceof Field.Key key
          && !read.isEmpty()
          && !read.contains(vertex)
          && !Expressions.isRandom(value)) {
        return Optional.of(new Move.Seek(vertex, labels, key.key(), value));
      }
    }
    return Optional.empty();
  }

  public double cost(double rows) {
    return rows * (chunks * (chunks > 1 ? COLD_PROBE : PROBE) + matches * READ);
  }

  /** Whether, for this many input rows, it is cheaper than a join with all of the label. */
  boolean paysFor(double rows) {
    return cost(rows) <= (vertices.rows() + Math.max(1, rows)) * (READ + JOIN);
  }
}
