package io.cypherflow.physical;

import io.cypherflow.query.Construction;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;

/**
 * The dataflow of one graph for each row. Rows carry only ids. Each element is then read once, and
 * gets the ids of all the graphs that it is in.
 *
 * @param matches the rows, each followed by the id of its graph
 */
public record GraphResultPlan(
    Construction construction,
    Physical.Branch matches,
    Layout layout,
    Members vertices,
    Members edges) {
  /**
   * How the vertices, or the edges, of the result are found.
   *
   * @param rows an element's id, and then the ids of some of its graphs
   * @param labels all that they can have
   * @param broadcast whether the rows are few enough to look up. Otherwise a Bloom filter and a
   *     sort attach them.
   * @param withEnds whether the ends of the result's edges come on top
   */
  public record Members(
      Kind kind, Physical rows, Labels labels, boolean broadcast, boolean withEnds) {}
}
