package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Constraint;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a store.
 *
 * @param folder where its writer has put its new files
 * @param graph what {@link GraphSource#defaultGraph} is
 * @param constraints with the indexes that were asked for
 * @param onlySegment in format 1, what the manifest itself describes
 */
record Manifest(
    String folder,
    ElementId graph,
    List<Constraint> constraints,
    Segments segments,
    @Nullable SegmentContents onlySegment) {

  /** The chunks, and the files that describe them. */
  Stream<String> dataFiles() {
    return Stream.concat(
        segments.contents().flatMap(SegmentContents::chunks).map(Chunk::file),
        segments.all().stream().filter(Segment::hasFile).map(segment -> segment.name));
  }

  /** All files that must stay for as long as it does. */
  Set<String> files() {
    return Stream.concat(dataFiles(), Stream.of(folder + "/" + DataFolder.COMMITTED))
        .collect(Collectors.toSet());
  }
}
