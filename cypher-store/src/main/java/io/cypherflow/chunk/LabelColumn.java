package io.cypherflow.chunk;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the label of each row of a chunk. Where all have the same, there is no column. */
final class LabelColumn {
  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final GrowingBuffer rows = new GrowingBuffer();

  void add(String label) {
    rows.addInt(places.computeIfAbsent(label, unused -> places.size()));
  }

  /** Null if no row has been added. */
  @Nullable List<String> labels() {
    return places.isEmpty() ? null : new ArrayList<>(places.keySet());
  }

  void addTo(List<ArrowColumn> columns) {
    if (places.size() > 1) {
      columns.add(ArrowColumn.ints(ArrowColumn.LABEL, rows.written()));
    }
  }
}
