package io.cypherflow.route;

import io.cypherflow.physical.Move;
import java.util.List;

/**
 * The moves of a traversal, cut where its rows go to other tasks.
 *
 * @param items how many work items its start is cut into
 */
public record Route(List<List<Move>> fragments, int items) {}
