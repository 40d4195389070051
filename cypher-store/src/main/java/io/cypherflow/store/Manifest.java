package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Constraint;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One version of a store: all the files that it is made of.
 *
 * @param folder where its writer has put its new files
 * @param graph what {@link GraphSource#defaultGraph} is
 * @param dangling the edges that lack an end, by their type
 * @param warnings what to tell a user about those
 */
record Manifest(
    String folder,
    ElementId graph,
    Catalog catalog,
    List<Catalog.LabelTable> heads,
    List<Catalog.LabelTable> dangling,
    List<String> warnings,
    boolean ignoresKeyCase,
    List<Constraint> constraints,
    GraphStatistics statistics) {
  /** All files that must stay for as long as it does. */
  Set<String> files() {
    return Stream.concat(chunks().map(Chunk::file), Stream.of(folder + "/" + DataFolder.COMMITTED))
        .collect(Collectors.toSet());
  }

  Stream<Chunk> chunks() {
    return Stream.of(
            Stream.of(catalog.vertices(), heads, dangling)
                .flatMap(List::stream)
                .map(Catalog.LabelTable::chunks),
            catalog.edges().stream().flatMap(table -> Stream.of(table.out(), table.in())),
            Stream.of(catalog.directory()))
        .flatMap(lists -> lists)
        .flatMap(List::stream);
  }
}
