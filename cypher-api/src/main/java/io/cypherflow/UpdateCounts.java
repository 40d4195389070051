package io.cypherflow;

import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.ChangeSummary.Count;

/**
 * What a statement has changed.
 *
 * @param propertiesSet with those of new elements, and those that were removed
 * @param labelsAdded with those of new vertices
 */
public record UpdateCounts(
    long verticesCreated,
    long verticesDeleted,
    long edgesCreated,
    long edgesDeleted,
    long propertiesSet,
    long labelsAdded,
    long labelsRemoved) {
  static UpdateCounts of(ChangeSummary summary) {
    return new UpdateCounts(
        summary.get(Count.VERTICES_CREATED),
        summary.get(Count.VERTICES_DELETED),
        summary.get(Count.EDGES_CREATED),
        summary.get(Count.EDGES_DELETED),
        summary.get(Count.PROPERTIES_SET),
        summary.get(Count.LABELS_ADDED),
        summary.get(Count.LABELS_REMOVED));
  }
}
