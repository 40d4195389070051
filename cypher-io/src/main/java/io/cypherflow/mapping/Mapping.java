package io.cypherflow.mapping;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@code CREATE PROPERTY GRAPH} statement as it was written. */
record Mapping(List<ElementTable> vertices, List<ElementTable> edges) {
  /**
   * A name or a path.
   *
   * @param exact whether it was in quotes, so that its case counts
   * @param offset how many code points of the text come before it
   */
  record Word(String text, boolean exact, int offset) {}

  /**
   * One table of vertices or of edges.
   *
   * @param header its columns, if its files do not name them
   * @param distinct whether all rows with one key are one vertex
   * @param ends none for vertices, and else the source and the destination
   * @param properties those of each of its labels
   */
  record ElementTable(
      Word location,
      Word alias,
      @Nullable List<Word> header,
      List<Word> key,
      boolean distinct,
      List<Reference> ends,
      List<Word> labels,
      List<PropertyList> properties) {}

  /**
   * How an edge names one of its ends.
   *
   * @param referenced none if they are the table's key
   */
  record Reference(List<Word> columns, Word table, List<Word> referenced) {}

  /** With {@code all}, every column but the excepted ones is a property. */
  record PropertyList(boolean all, List<Word> excepted, List<Renaming> listed) {
    static final PropertyList ALL = new PropertyList(true, List.of(), List.of());
  }

  record Renaming(Word column, Word property) {}
}
