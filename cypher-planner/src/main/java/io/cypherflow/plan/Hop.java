package io.cypherflow.plan;

import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * An edge of a pattern, in the direction that it is followed in.
 *
 * @param from the end that is bound
 */
public record Hop(QueryEdge edge, Variable from, Labels fromLabels, Variable to, Labels toLabels)
    implements Serializable {
  /** From one of an edge's ends to the other. */
  public static Hop of(QueryEdge edge, Variable from, Map<Variable, Labels> labels) {
    Variable to = from.equals(edge.source()) ? edge.target() : edge.source();
    return new Hop(
        edge,
        from,
        labels.getOrDefault(from, Labels.any()),
        to,
        labels.getOrDefault(to, Labels.any()));
  }

  public Hop reversed() {
    return new Hop(edge, to, toLabels, from, fromLabels);
  }

  /** Whether it takes a vertex's outgoing edges, or its incoming ones. */
  public boolean follows(boolean outgoing) {
    return !edge.directed() || outgoing == from.equals(edge.source());
  }

  public List<Variable> variables() {
    return List.of(from, edge.edge(), to);
  }

  /** As a pattern, with some text after the edge's types. */
  public String describe(Variable start, String length, Variable end, Labels endLabels) {
    return "("
        + start
        + (follows(true) ? ")-[" : ")<-[")
        + PlanText.labelled(edge.edge(), edge.types())
        + length
        + (follows(false) ? "]-(" : "]->(")
        + PlanText.labelled(end, endLabels)
        + ")";
  }

  @Override
  public String toString() {
    return describe(from, "", to, toLabels);
  }
}
