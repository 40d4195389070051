package io.cypherflow.plan;

import io.cypherflow.query.Column;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes the paths to find from one vertex. A search in a store and a search over joined edges
 * both take this, so they share one path finder.
 */
public interface PathSpec {
  Variable from();

  Variable to();

  /** The step's vertices and edges, in the order they are walked. */
  List<Variable> chain();

  /** Whether that is against the pattern, so that the path must be reversed. */
  boolean backwards();

  /** False if a step's edge may also lead back. */
  boolean directed();

  PathPattern.Bounds bounds();

  LogicalOperator.Goal goal();

  QueryGraph.Morphisms morphisms();

  Guard guard();

  /** There is one if the goal is {@link LogicalOperator.Goal#RISING_LENGTH}. */
  @Nullable PathChoice choice();

  /** What its guard and its choice read of the row that it starts from. */
  default Set<Column> outerColumns() {
    Set<Column> read = guard().outerColumns(chain());
    PathChoice choice = choice();
    if (choice != null) {
      read.addAll(choice.outerColumns());
    }
    return read;
  }

  /** The end of its line in a plan. */
  default String details() {
    return PlanText.words(goal()) + Objects.toString(choice(), "") + guard();
  }
}
