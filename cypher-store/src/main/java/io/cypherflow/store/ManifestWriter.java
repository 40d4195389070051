package io.cypherflow.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.cypherflow.statistics.StatisticsWriter;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;

/** Writes a manifest as JSON. Its last line has the checksum of all before it. */
final class ManifestWriter {
  static final String FORMAT = "cypherflow-store";
  static final int VERSION = 1;

  private final JsonGenerator json;

  private ManifestWriter(JsonGenerator json) {
    this.json = json;
  }

  static byte[] toBytes(Manifest manifest) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
    new ManifestWriter(json).write(manifest);
    json.flush();
    out.write(ending(out.toByteArray(), out.size()));
    return out.toByteArray();
  }

  /** What follows so many bytes of content. It always has the same length. */
  static byte[] ending(byte[] content, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(content, 0, length);
    return (",\n  \"crc32c\" : \""
            + HexFormat.of().toHexDigits((int) checksum.getValue())
            + "\"\n}\n")
        .getBytes(UTF_8);
  }

  private void write(Manifest manifest) throws IOException {
    json.writeStartObject();
    json.writeStringField("format", FORMAT);
    json.writeNumberField("formatVersion", VERSION);
    json.writeStringField("folder", manifest.folder());
    json.writeStringField("graph", manifest.graph().toString());
    tables("heads", manifest.heads());
    tables("vertices", manifest.catalog().vertices());
    json.writeArrayFieldStart("edges");
    for (Catalog.EdgeTable table : manifest.catalog().edges()) {
      json.writeStartObject();
      json.writeNumberField("source", table.source());
      json.writeStringField("type", table.type());
      json.writeNumberField("target", table.target());
      chunks("out", table.out());
      chunks("in", table.in());
      json.writeEndObject();
    }
    json.writeEndArray();
    chunks("directory", manifest.catalog().directory());
    tables("dangling", manifest.dangling());
    json.writeFieldName("warnings");
    json.writeArray(manifest.warnings().toArray(new String[0]), 0, manifest.warnings().size());
    json.writeBooleanField("ignoresKeyCase", manifest.ignoresKeyCase());
    constraints(manifest.constraints());
    json.writeFieldName("statistics");
    StatisticsWriter.write(manifest.statistics(), json);
  }

  private void constraints(List<Constraint> constraints) throws IOException {
    json.writeArrayFieldStart("constraints");
    for (Constraint constraint : constraints) {
      json.writeStartObject();
      json.writeStringField("name", constraint.name());
      json.writeBooleanField("onEdges", constraint.kind() == Kind.EDGE);
      json.writeStringField("label", constraint.label());
      json.writeFieldName("keys");
      json.writeArray(constraint.keys().toArray(new String[0]), 0, constraint.keys().size());
      json.writeStringField("rule", constraint.rule().name());
      json.writeStringField("type", constraint.type());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void tables(String name, List<Catalog.LabelTable> tables) throws IOException {
    json.writeArrayFieldStart(name);
    for (Catalog.LabelTable table : tables) {
      json.writeStartObject();
      json.writeStringField("label", table.label());
      chunks("chunks", table.chunks());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void chunks(String name, List<Chunk> chunks) throws IOException {
    json.writeArrayFieldStart(name);
    for (Chunk chunk : chunks) {
      json.writeStartObject();
      json.writeStringField("file", chunk.file());
      json.writeNumberField("bytes", chunk.bytes());
      json.writeStringField("crc32c", HexFormat.of().toHexDigits(chunk.checksum()));
      json.writeNumberField("first", chunk.first());
      json.writeNumberField("last", chunk.last());
      json.writeNumberField("rows", chunk.rows());
      json.writeNumberField("skipped", chunk.skipped());
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
