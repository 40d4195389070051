package io.cypherflow.query;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What makes up each row's graph.
 *
 * @param query its bound variables hold the elements that are taken over
 * @param creations the new vertices and edges, whose properties are variables of the query
 */
public record Construction(CheckedQuery query, List<Clause.Creation> creations) {
  /**
   * The bound variables that a row must carry: those that may hold elements, and those returned.
   */
  public List<Variable> carried() {
    return query.bound().stream()
        .filter(
            variable ->
                variable.type().mayHoldElements() || query.columns().containsValue(variable))
        .toList();
  }

  /** The variable of each new element, with the one that holds its properties. */
  public Map<Variable, Variable> propertiesByElement() {
    Map<Variable, Variable> variables = new LinkedHashMap<>();
    creations.forEach(it -> variables.put(it.element(), (Variable) it.properties()));
    return variables;
  }
}
