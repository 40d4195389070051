package io.cypherflow.change;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What some tasks have changed. Its size depends on the labels and keys, not on the elements. */
public final class ChangeSummary {
  /** What is counted. */
  public enum Count {
    VERTICES_CREATED,
    VERTICES_DELETED,
    EDGES_CREATED,
    EDGES_DELETED,
    PROPERTIES_SET,
    LABELS_ADDED,
    LABELS_REMOVED,
    /** Changes to {@link #SCAFFOLDING}, which are made like any others and not reported. */
    UNREPORTED,
    /** Those of a slot. */
    ROWS
  }

  /** The type of the edges that a built-in procedure makes for its own use, and deletes again. */
  private static final String SCAFFOLDING = "successor in mergeNodes";

  private final long[] counts = new long[Count.values().length];
  private final Map<String, Set<String>> vertices = new HashMap<>();
  private final Map<String, Set<String>> edges = new HashMap<>();

  @SuppressWarnings("EnumOrdinal")
  public long get(Count count) {
    return counts[count.ordinal()];
  }

  @SuppressWarnings("EnumOrdinal")
  void add(Count count, long more) {
    counts[count.ordinal()] += more;
  }

  /** Counts changes to one element. */
  void add(ElementImage image, Count count, long more) {
    add(
        image.kind() == Kind.EDGE && image.label().equals(SCAFFOLDING) ? Count.UNREPORTED : count,
        more);
  }

  /**
   * Each label that an image has, or that its element had before, with the keys that were written.
   */
  public Map<String, Set<String>> labels(Kind kind) {
    return kind == Kind.VERTEX ? vertices : edges;
  }

  /** Gives the keys that were written under a label, to add to. */
  Set<String> touch(Kind kind, String label) {
    return labels(kind).computeIfAbsent(label, unused -> new HashSet<>());
  }

  public boolean hasChanges() {
    return Arrays.stream(Count.values()).anyMatch(count -> count != Count.ROWS && get(count) > 0);
  }

  public byte[] toBytes() {
    ByteSink out = new ByteSink();
    Arrays.stream(counts).forEach(out::writeVarLong);
    for (Map<String, Set<String>> labels : List.of(vertices, edges)) {
      out.writeVarLong(labels.size());
      labels.forEach(
          (label, keys) -> {
            out.writeSized(label.getBytes(UTF_8)).writeVarLong(keys.size());
            keys.forEach(key -> out.writeSized(key.getBytes(UTF_8)));
          });
    }
    return out.toArray();
  }

  /** Adds what {@link #toBytes} has given of another. */
  public void add(byte[] other) {
    ByteSource in = new ByteSource(other, 0);
    Arrays.setAll(counts, i -> counts[i] + in.readVarLong());
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      for (int labels = in.readCount(); labels > 0; labels--) {
        Set<String> written = touch(kind, in.readString());
        for (int keys = in.readCount(); keys > 0; keys--) {
          written.add(in.readString());
        }
      }
    }
  }
}
