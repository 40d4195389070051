package io.cypherflow.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.chunk.Damage;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.StatisticsFile;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A manifest as it is in JSON, whose fields have the names of these components. One more field, on
 * the last line, has the checksum of all before it.
 *
 * @param segments the files that describe them
 */
record ManifestFile(
    String format,
    int formatVersion,
    String folder,
    String graph,
    @Nullable List<String> segments,
    @Nullable List<StoredConstraint> constraints) {

  /** The further fields of format 1, where a version is one segment that its manifest describes. */
  record FirstFormat(
      List<Catalog.LabelTable> heads,
      List<Catalog.LabelTable> vertices,
      List<Catalog.EdgeTable> edges,
      List<Chunk> directory,
      List<Catalog.LabelTable> dangling,
      List<String> warnings,
      boolean ignoresKeyCase,
      StatisticsFile statistics) {

    SegmentContents contents() {
      SegmentContents contents =
          new SegmentContents(
              new Catalog(vertices, edges, directory, List.of(), List.of(), List.of(), List.of()),
              heads,
              dangling,
              warnings,
              ignoresKeyCase,
              statistics.statistics(),
              new Tally().finish());
      contents.chunks().forEach(chunk -> SegmentContents.requireInStore(chunk.file()));
      return contents;
    }
  }

  private static final String FORMAT = "cypherflow-store";
  private static final int VERSION = 2;
  private static final Pattern FORMAT_VERSION =
      Pattern.compile("\"formatVersion\"\\s*:\\s*(\\d{1,9})");

  /** Without a rule, it makes its keys unique. */
  record StoredConstraint(
      String name,
      boolean onEdges,
      String label,
      List<String> keys,
      Constraint.@Nullable Rule rule,
      @Nullable String type) {
    static StoredConstraint of(Constraint it) {
      return new StoredConstraint(
          it.name(), it.kind() == Kind.EDGE, it.label(), it.keys(), it.rule(), it.type());
    }

    Constraint constraint() {
      return new Constraint(
          name,
          onEdges ? Kind.EDGE : Kind.VERTEX,
          label,
          keys,
          requireNonNullElse(rule, Constraint.Rule.UNIQUE),
          requireNonNullElse(type, ""));
    }
  }

  static byte[] toBytes(Manifest manifest) throws IOException {

    String json =
        StatisticsFile.MAPPER.asString(
            new ManifestFile(
                FORMAT,
                VERSION,
                manifest.folder(),
                manifest.graph().toString(),
                manifest.segments().all().stream().map(segment -> segment.name).toList(),
                manifest.constraints().stream().map(StoredConstraint::of).toList()));
    byte[] content = json.substring(0, json.lastIndexOf('}')).stripTrailing().getBytes(UTF_8);
    return new ByteSink().write(content).write(ending(content, content.length)).toArray();
  }

  /** What follows so many bytes of content. It always has the same length. */
  private static byte[] ending(byte[] content, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(content, 0, length);
    return (",\n  \"crc32c\" : \""
            + HexFormat.of().toHexDigits((int) checksum.getValue())
            + "\"\n}\n")
        .getBytes(UTF_8);
  }

  static Manifest read(StoreVersion own) {
    Path file = own.manifestFile();
    byte[] bytes = Storage.head(file, Integer.MAX_VALUE);
    // First, since a later format may have another checksum.
    Matcher version =
        FORMAT_VERSION.matcher(new String(bytes, 0, Math.min(bytes.length, 200), UTF_8));
    if (version.find() && Integer.parseInt(version.group(1)) > VERSION) {
      throw Errors.data(
          "The store's manifest "
              + Storage.name(file)
              + " has format version "
              + version.group(1)
              + ", and this release reads up to "
              + VERSION
              + ". Upgrade Cypherflow.");
    }
    int content = bytes.length - ending(bytes, 0).length;
    if (content < 0
        || !Arrays.equals(
            ending(bytes, content), Arrays.copyOfRange(bytes, content, bytes.length))) {
      throw Damage.in(file, "its checksum is wrong");
    }
    try {
      return StatisticsFile.MAPPER.beanFrom(ManifestFile.class, bytes).manifest(own, bytes);
    } catch (IOException | RuntimeException e) {
      throw Damage.in(file, String.valueOf(StatisticsFile.causeOf(e).getMessage()));
    }
  }

  private Manifest manifest(StoreVersion own, byte[] json) throws IOException {
    return new Manifest(
        folder,
        Embeddings.readId(HexFormat.of().parseHex(graph), 0),
        Stream.ofNullable(constraints)
            .flatMap(List::stream)
            .map(StoredConstraint::constraint)
            .toList(),
        new Segments(
            segments == null
                ? List.of(Segment.inManifest(new Snapshot(own, folder)))
                : segments.stream()
                    .map(file -> Segment.saved(own.store(), SegmentContents.requireInStore(file)))
                    .toList()),
        segments == null
            ? StatisticsFile.MAPPER.beanFrom(FirstFormat.class, json).contents()
            : null);
  }
}
