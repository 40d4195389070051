package io.cypherflow.stored;

import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tests a store's vertices for their labels. Mostly all of a table pass or none do, and then no
 * vertex has to be looked at.
 */
public final class LabelFilter {
  private final StoredVertices vertices;
  private final boolean[] labels;
  private final boolean[] some;
  private final boolean[] all;

  LabelFilter(StoredVertices vertices, Predicate<String> wanted) {
    this.vertices = vertices;
    labels = new boolean[vertices.labels().size()];
    for (int label = 0; label < labels.length; label++) {
      labels[label] = wanted.test(vertices.labels().get(label));
    }
    some = new boolean[vertices.tables().size()];
    all = new boolean[some.length];
    for (int table = 0; table < some.length; table++) {
      BitSet possible = vertices.labelsOf(table);
      all[table] = true;
      for (int label = possible.nextSetBit(0); label >= 0; label = possible.nextSetBit(label + 1)) {
        some[table] |= labels[label];
        all[table] &= labels[label];
      }
    }
  }

  /** Whether any vertex of a table may pass. */
  public boolean passesSome(int table) {
    return some[table];
  }

  /** Takes a table, or {@link Catalog#ANY} for all. */
  boolean passesAll(int table) {
    return table == Catalog.ANY
        ? IntStream.range(0, all.length).allMatch(it -> all[it])
        : all[table];
  }

  boolean passesLabel(int label) {
    return label != StoredVertices.DELETED && labels[label];
  }

  /** Takes a vertex that is not deleted. */
  public boolean test(int vertex) {
    int table = vertices.tableOf(vertex);
    return all[table] || (some[table] && passesLabel(vertices.labelNumberOf(vertex)));
  }
}
