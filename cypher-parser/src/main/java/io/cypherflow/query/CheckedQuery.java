package io.cypherflow.query;

import java.util.List;
import java.util.Map;

/**
 * A query that is ready to be planned.
 *
 * @param columns the returned variables by column name, in order
 * @param bound the variables whose elements make up a row's graph
 * @param names the variables that the query can name after its last clause, or could just before
 * @param variables where the planner gets more variables
 */
public record CheckedQuery(
    List<Clause> clauses,
    Map<String, Variable> columns,
    List<Variable> bound,
    Map<String, Variable> names,
    Variable.Factory variables) {}
