package io.cypherflow.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.chunk.Damage;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.JsonNode;
import io.cypherflow.statistics.StatisticsReader;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** Reads what {@link ManifestWriter} wrote. */
final class ManifestReader {
  private static final Pattern FORMAT_VERSION =
      Pattern.compile("\"formatVersion\"\\s*:\\s*(\\d{1,9})");

  /** A manifest cannot lead out of its store. */
  private static final Pattern FILE = Pattern.compile("data/[\\w-]+/[\\w-]+\\.arrow");

  private ManifestReader() {}

  static Manifest read(Path file) {
    byte[] bytes = Storage.head(file, Integer.MAX_VALUE);
    // First, since a later format may have another checksum.
    Matcher version =
        FORMAT_VERSION.matcher(new String(bytes, 0, Math.min(bytes.length, 200), UTF_8));
    if (version.find() && Integer.parseInt(version.group(1)) > ManifestWriter.VERSION) {
      throw Errors.data(
          "The store's manifest "
              + Storage.name(file)
              + " has format version "
              + version.group(1)
              + ", and this release reads up to "
              + ManifestWriter.VERSION
              + ". Upgrade Cypherflow.");
    }
    int content = bytes.length - ManifestWriter.ending(bytes, 0).length;
    if (content < 0
        || !Arrays.equals(
            ManifestWriter.ending(bytes, content),
            Arrays.copyOfRange(bytes, content, bytes.length))) {
      throw Damage.in(file, "its checksum is wrong");
    }
    try {
      return manifest(JsonNode.read(new ByteArrayInputStream(bytes)));
    } catch (IOException | IllegalArgumentException e) {
      throw Damage.in(file, String.valueOf(e.getMessage()));
    }
  }

  private static Manifest manifest(JsonNode root) {
    return new Manifest(
        root.get("folder").text(),
        Embeddings.readId(HexFormat.of().parseHex(root.get("graph").text()), 0),
        new Catalog(
            root.get("vertices").list(ManifestReader::table),
            root.get("edges").list(ManifestReader::edges),
            chunks(root.get("directory"))),
        root.get("heads").list(ManifestReader::table),
        root.get("dangling").list(ManifestReader::table),
        root.get("warnings").list(JsonNode::text),
        root.get("ignoresKeyCase").truth(),
        root.get("constraints").value() == null
            ? List.of()
            : root.get("constraints").list(ManifestReader::constraint),
        StatisticsReader.read(root.get("statistics")));
  }

  private static Constraint constraint(JsonNode constraint) {
    return new Constraint(
        constraint.get("name").text(),
        constraint.get("onEdges").truth() ? Kind.EDGE : Kind.VERTEX,
        constraint.get("label").text(),
        constraint.get("keys").list(JsonNode::text),
        constraint.get("rule").value() instanceof String rule
            ? Constraint.Rule.valueOf(rule)
            : Constraint.Rule.UNIQUE,
        constraint.get("type").value() instanceof String type ? type : "");
  }

  private static Catalog.LabelTable table(JsonNode table) {
    return new Catalog.LabelTable(table.get("label").text(), chunks(table.get("chunks")));
  }

  private static Catalog.EdgeTable edges(JsonNode table) {
    return new Catalog.EdgeTable(
        (int) table.get("source").count(),
        table.get("type").text(),
        (int) table.get("target").count(),
        chunks(table.get("out")),
        chunks(table.get("in")));
  }

  private static List<Chunk> chunks(JsonNode chunks) {
    return chunks.list(ManifestReader::chunk);
  }

  private static Chunk chunk(JsonNode chunk) {
    String file = chunk.get("file").text();
    if (!FILE.matcher(file).matches()) {
      throw new IllegalArgumentException("`" + file + "` is no file of a store");
    }
    return new Chunk(
        file,
        chunk.get("bytes").count(),
        HexFormat.fromHexDigits(chunk.get("crc32c").text()),
        (int) chunk.get("first").count(),
        (int) chunk.get("last").count(),
        (int) chunk.get("rows").count(),
        (int) chunk.get("skipped").count());
  }
}
