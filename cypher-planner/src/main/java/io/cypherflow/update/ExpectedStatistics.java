package io.cypherflow.update;

import static java.util.Objects.requireNonNull;

import io.cypherflow.query.Clause;
import io.cypherflow.query.Expressions;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Guesses what a step that has not run will add to a graph's statistics. Without that, a label that
 * it makes would be taken to have no elements, and its scan would be broadcast however large it is.
 */
public final class ExpectedStatistics {
  /** Guesses grow with the square of the labels, so a graph with more gets fewer of them. */
  private static final int MOST_LABELS = 50;

  private final Map<String, LabelStatistics> vertices;
  private final Map<String, LabelStatistics> edges;
  private final List<Connection> connections;
  private final long rows;

  private ExpectedStatistics(GraphStatistics known, double rows) {
    vertices = new TreeMap<>(known.vertices());
    edges = new TreeMap<>(known.edges());
    connections = new ArrayList<>(known.connections());
    this.rows = (long) Math.min(1e12, Math.ceil(rows));
  }

  /** Takes the step's estimated rows. Gives null if those rows name the labels. */
  public static @Nullable GraphStatistics after(
      WriteStep step, double rows, GraphStatistics known) {
    ExpectedStatistics expected = new ExpectedStatistics(known, rows);
    WriteStep.Create create =
        step instanceof WriteStep.Merge merge
            ? merge.create()
            : step instanceof WriteStep.Create own ? own : null;
    for (Clause.Creation creation :
        create == null ? List.<Clause.Creation>of() : create.creations()) {
      if (creation.dynamic()) {
        return null;
      }
      expected.add(creation);
    }
    if (step instanceof WriteStep.Edit edit) {
      for (WriteStep.Change change : edit.changes()) {
        if (change.assignment().effect() == Statement.Effect.ADD_LABELS) {
          change.assignment().labels().forEach(label -> expected.addLabel(label, edit.vertices()));
        }
      }
    }
    return new GraphStatistics(
        expected.vertices,
        expected.edges,
        expected.connections,
        known.outDegrees(),
        known.inDegrees(),
        known.distinctSources(),
        known.distinctTargets());
  }

  private void add(Clause.Creation creation) {
    String label = String.join(":", creation.labels());
    Map<String, LabelStatistics> labels =
        creation instanceof Clause.CreateVertex ? vertices : edges;
    LabelStatistics before = labels.getOrDefault(label, new LabelStatistics(0, Map.of()));
    Map<String, PropertyStatistics> properties = new TreeMap<>(before.properties());
    Expressions.keysOf(creation.properties())
        .orElse(List.of())
        .forEach(key -> properties.putIfAbsent(key, new PropertyStatistics(rows, rows)));
    labels.put(label, new LabelStatistics(before.count() + rows, properties));
    if (creation instanceof Clause.CreateEdge && vertices.size() <= MOST_LABELS) {
      // Its ends are not known, and a pattern's labels mostly leave one pair of them.
      vertices
          .keySet()
          .forEach(
              source ->
                  vertices
                      .keySet()
                      .forEach(
                          target ->
                              connections.add(
                                  new Connection(
                                      source, label, target, 1 + rows / vertices.size()))));
    }
  }

  private void addLabel(String added, Labels owners) {
    for (String old : List.copyOf(vertices.keySet())) {
      if (vertices.size() <= MOST_LABELS
          && owners.test(Kind.VERTEX, old)
          && !Values.labels(old).contains(added)) {
        LabelStatistics all = requireNonNull(vertices.get(old));
        String label = old + ":" + added;
        double share = Math.min(1, (double) rows / Math.max(1, all.count()));
        vertices.putIfAbsent(
            label, new LabelStatistics(Math.min(rows, all.count()), all.properties()));
        for (Connection it : List.copyOf(connections)) {
          long count = (long) Math.ceil(it.count() * share);
          if (it.source().equals(old)) {
            connections.add(new Connection(label, it.edge(), it.target(), count));
          }
          if (it.target().equals(old)) {
            connections.add(new Connection(it.source(), it.edge(), label, count));
          }
        }
      }
    }
  }
}
