package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A vertex that each row at hand looks up by a property, in place of a join with all of its label.
 *
 * @param matches how many vertices one lookup gives
 * @param chunks how many indexes it asks, since each chunk has its own
 */
public record IndexSeek(Move.Seek move, Estimate vertices, double matches, double chunks) {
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
        .flatMap(it -> Move.Seek.of(it, vertex, labels).stream())
        .map(
            move -> {
              Expr key = new Attribute(vertex, new Field.Key(move.key()));
              double matches = all.rows() / estimator.distinct(key, all);
              return new IndexSeek(move, all, matches, Math.ceil(all.rows() / CHUNK_ROWS));
            })
        .min(Comparator.comparingDouble(IndexSeek::matches));
  }

  public double cost(double rows) {
    return rows * (chunks * (chunks > 1 ? COLD_PROBE : PROBE) + matches * READ);
  }

  /** Whether it costs so many rows less than a join does. */
  boolean paysFor(double rows) {
    return cost(rows) <= (vertices.rows() + Math.max(1, rows)) * (READ + JOIN);
  }
}
