package io.cypherflow.store;

import com.fasterxml.jackson.jr.ob.JSON;
import io.cypherflow.build.Inventory;
import io.cypherflow.chunk.Damage;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.StatisticsChange;
import io.cypherflow.statistics.StatisticsFile;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * All that describes one segment. Its file is this as gzipped JSON, which has its own checksum.
 *
 * @param heads null in a delta
 * @param dangling the edges that lack an end, by their type
 * @param warnings what to tell a user about those
 * @param added the statistics of its own elements
 * @param removed those of the earlier ones that it deletes or takes the place of
 */
record SegmentContents(
    Catalog tables,
    @Nullable List<Catalog.LabelTable> heads,
    List<Catalog.LabelTable> dangling,
    List<String> warnings,
    boolean ignoresKeyCase,
    GraphStatistics added,
    GraphStatistics removed)
    implements Serializable {

  /** No file of a store can lead out of it. */
  private static final Pattern FILE = Pattern.compile("data/[\\w-]+/[\\w-]+\\.(arrow|json\\.gz)");

  /** Takes the segments that it is a delta of, if it is one. */
  static SegmentContents of(Inventory written, @Nullable Segments base) {
    return new SegmentContents(
        written.catalog(base == null ? null : base.create()),
        base == null ? written.headTables() : null,
        written.danglingTables(),
        written.warnings(),
        written.ignoresKeyCase(),
        written.statistics(),
        written.removedStatistics());
  }

  Stream<Chunk> chunks() {
    return Stream.concat(
        tables.chunks(),
        Stream.concat(Stream.ofNullable(heads).flatMap(List::stream), dangling.stream())
            .flatMap(table -> table.chunks().stream()));
  }

  SegmentContents replacing(Map<String, Chunk> byFile) {
    Catalog others = tables.replacing(chunk -> byFile.getOrDefault(chunk.file(), chunk));
    return new SegmentContents(others, heads, dangling, warnings, ignoresKeyCase, added, removed);
  }

  GraphStatistics statisticsAfter(GraphStatistics before) {
    List<StatisticsChange.Move> moves =
        tables.relabelled().stream()
            .map(it -> new StatisticsChange.Move(it.from(), it.to(), it.count()))
            .toList();
    return new StatisticsChange(added, removed, moves).applyTo(before);
  }

  static String requireInStore(String file) {
    if (!FILE.matcher(file).matches()) {
      throw new IllegalArgumentException("`" + file + "` is no file of a store");
    }
    return file;
  }

  void write(Path file) {
    Storage.change(
        file,
        () -> {
          try (OutputStream out = new GZIPOutputStream(Storage.create(file))) {
            out.write(
                StatisticsFile.MAPPER.without(JSON.Feature.PRETTY_PRINT_OUTPUT).asBytes(this));
          }
        });
  }

  static SegmentContents read(Path file) {
    byte[] packed =
        Storage.reading(
            file,
            () -> {
              try (InputStream in = Storage.open(file)) {
                return in.readAllBytes();
              }
            });
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      SegmentContents contents =
          StatisticsFile.MAPPER.beanFrom(SegmentContents.class, in.readAllBytes());
      contents.chunks().forEach(chunk -> requireInStore(chunk.file()));
      return contents;
    } catch (IOException | RuntimeException e) {
      throw Damage.in(file, String.valueOf(StatisticsFile.causeOf(e).getMessage()));
    }
  }
}
