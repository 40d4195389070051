package io.cypherflow.generate;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.epgm.Section;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Takes numbered vertices, and edges between them, and gives them ids. */
public final class GeneratedGraph {
  /** Where the elements of one label go. Each has a value for each of its columns. */
  interface Rows {
    /** Takes no ends for a vertex. */
    void add(ElementId id, List<ElementId> ends, Object[] values) throws IOException;
  }

  /** Opens the rows of each label. */
  interface Destination {
    Rows open(Section section, String label, String columns) throws IOException;
  }

  private final Destination out;
  private final Map<String, Rows> tables = new HashMap<>();

  /** The last four bytes of each label's ids. */
  private final Map<String, Integer> codes = new HashMap<>();

  private long edges;

  GeneratedGraph(Destination out) {
    this.out = out;
  }

  /**
   * Declares each label's columns, as in {@code id:long,name:string}. A vertex's first is its
   * number.
   */
  public void declare(Map<String, String> vertexLabels, Map<String, String> edgeLabels)
      throws IOException {
    for (Map.Entry<String, String> label : new TreeMap<>(vertexLabels).entrySet()) {
      tables.put(label.getKey(), out.open(Section.VERTICES, label.getKey(), label.getValue()));
      codes.put(label.getKey(), codes.size() + 1);
    }
    for (Map.Entry<String, String> type : new TreeMap<>(edgeLabels).entrySet()) {
      tables.put(type.getKey(), out.open(Section.EDGES, type.getKey(), type.getValue()));
    }
  }

  /**
   * The number is scrambled, so that ids spread like Gradoop's random ones and not like a counter.
   */
  public ElementId id(String label, long number) {
    return new ElementId(number * 0x9E3779B97F4A7C15L, codes.getOrDefault(label, 0));
  }

  public ElementId vertex(String label, long number, Object... values) throws IOException {
    ElementId id = id(label, number);
    requireNonNull(tables.get(label))
        .add(id, List.of(), Stream.concat(Stream.of(number), Arrays.stream(values)).toArray());
    return id;
  }

  public void edge(ElementId source, String type, ElementId target, Object... values)
      throws IOException {
    requireNonNull(tables.get(type)).add(id(type, edges++), List.of(source, target), values);
  }
}
