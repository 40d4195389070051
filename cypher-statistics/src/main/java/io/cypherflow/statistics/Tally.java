package io.cypherflow.statistics;

import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.values.Kind;
import io.cypherflow.values.OrderKey;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * The statistics of a part of a graph. Its size depends on the labels and keys, not on the data.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, LabelTally> vertices = new TreeMap<>();
  private final Map<String, LabelTally> edges = new TreeMap<>();
  private final Map<List<String>, Long> connections = new HashMap<>();
  private final Map<List<String>, Degrees> outDegrees = new HashMap<>();
  private final Map<List<String>, Degrees> inDegrees = new HashMap<>();
  private long sources;
  private long targets;

  /** The elements of one label. */
  public static final class LabelTally implements Serializable {
    private static final long serialVersionUID = 1;

    private long count;
    private final Map<String, PropertySketch> properties = new TreeMap<>();

    /** A hash of the id of the element that was added last. */
    private transient long element;

    public void addElement(long idHigh, int idLow) {
      count++;
      element = Hashing.komihash5_0().hashLongIntToLong(idHigh, idLow);
    }

    /** Takes back an element that any tally has counted. Its properties stay in the estimates. */
    public void removeElement() {
      count--;
    }

    /** Counts a property of the element that was added last. */
    public void addProperty(String key, Object value) {
      properties.computeIfAbsent(key, unused -> new PropertySketch()).add(element, value);
    }

    LabelTally merge(LabelTally other) {
      count += other.count;
      other.properties.forEach(
          (key, sketch) -> properties.merge(key, sketch, PropertySketch::merge));
      return this;
    }
  }

  public LabelTally of(Kind kind, String label) {
    return (kind == Kind.EDGE ? edges : vertices)
        .computeIfAbsent(label, unused -> new LabelTally());
  }

  public void addConnections(String source, String edge, String target, long count) {
    connections.merge(List.of(source, edge, target), count, Long::sum);
  }

  /** Counts one vertex with its degree for each edge label. */
  public void addDegrees(boolean outgoing, String vertex, Map<String, Long> degrees) {
    if (!degrees.isEmpty()) {
      sources += outgoing ? 1 : 0;
      targets += outgoing ? 0 : 1;
    }
    degrees.forEach(
        (edge, degree) ->
            (outgoing ? outDegrees : inDegrees)
                .merge(
                    List.of(vertex, edge),
                    new Degrees(vertex, edge, 1, degree, degree, (double) degree * degree),
                    Tally::sum));
  }

  static Degrees sum(Degrees a, Degrees b) {
    return new Degrees(
        a.vertex(),
        a.edge(),
        a.vertices() + b.vertices(),
        a.edges() + b.edges(),
        Math.max(a.max(), b.max()),
        a.squares() + b.squares());
  }

  public Tally merge(Tally other) {
    other.vertices.forEach((label, tally) -> vertices.merge(label, tally, LabelTally::merge));
    other.edges.forEach((label, tally) -> edges.merge(label, tally, LabelTally::merge));
    other.connections.forEach((labels, count) -> connections.merge(labels, count, Long::sum));
    other.outDegrees.forEach((labels, degrees) -> outDegrees.merge(labels, degrees, Tally::sum));
    other.inDegrees.forEach((labels, degrees) -> inDegrees.merge(labels, degrees, Tally::sum));
    sources += other.sources;
    targets += other.targets;
    return this;
  }

  public GraphStatistics finish() {
    return new GraphStatistics(
        finish(vertices),
        finish(edges),
        inOrder(
            connections,
            (labels, count) -> new Connection(labels.get(0), labels.get(1), labels.get(2), count)),
        inOrder(outDegrees, (labels, degrees) -> degrees),
        inOrder(inDegrees, (labels, degrees) -> degrees),
        sources,
        targets);
  }

  private static Map<String, LabelStatistics> finish(Map<String, LabelTally> labels) {
    Map<String, LabelStatistics> finished = new TreeMap<>();
    labels.forEach(
        (label, tally) -> {
          Map<String, PropertyStatistics> properties = new TreeMap<>();
          tally.properties.forEach((key, sketch) -> properties.put(key, sketch.finish()));
          finished.put(label, new LabelStatistics(tally.count, properties));
        });
    return finished;
  }

  private static <V, T> List<T> inOrder(
      Map<List<String>, V> byLabels, BiFunction<List<String>, V, T> entry) {
    return byLabels.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(OrderKey::compare))
        .map(it -> entry.apply(it.getKey(), it.getValue()))
        .toList();
  }
}
