package io.cypherflow.statistics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Statistics as they are in JSON, whose fields have the names of these components. The totals are
 * there for people, and are added up again when the file is read.
 *
 * @param checkedFiles a fingerprint of the graph's files, if those are known to have no repeated id
 */
public record StatisticsFile(
    String format,
    int version,
    @Nullable String checkedFiles,
    long vertexCount,
    long edgeCount,
    long distinctSources,
    long distinctTargets,
    Map<String, GraphStatistics.LabelStatistics> vertices,
    Map<String, EdgeType> edges,
    List<GraphStatistics.Connection> connections,
    List<GraphStatistics.Degrees> outDegrees,
    List<GraphStatistics.Degrees> inDegrees) {
  /** Maps records to JSON and back. */
  public static final JSON MAPPER =
      JSON.std.with(
          JSON.Feature.PRETTY_PRINT_OUTPUT, JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER);

  private static final String FORMAT = "cypherflow-statistics";
  private static final int VERSION = 1;

  public StatisticsFile {
    requireNonNull(vertices, "`vertices` is missing");
    requireNonNull(edges, "`edges` is missing");
    requireNonNull(connections, "`connections` is missing");
    requireNonNull(outDegrees, "`outDegrees` is missing");
    requireNonNull(inDegrees, "`inDegrees` is missing");
  }

  /** The edges of one type. */
  public record EdgeType(
      long count,
      long distinctSources,
      long distinctTargets,
      Map<String, GraphStatistics.PropertyStatistics> properties) {}

  /** The fields that every version of the file has. */
  public record Header(@Nullable String format, int version, @Nullable String checkedFiles) {}

  public static StatisticsFile of(GraphStatistics statistics, @Nullable String checkedFiles) {
    Map<String, EdgeType> edges = new LinkedHashMap<>();
    statistics
        .edges()
        .forEach(
            (type, it) ->
                edges.put(
                    type,
                    new EdgeType(
                        it.count(),
                        statistics.distinctSources(type),
                        statistics.distinctTargets(type),
                        it.properties())));
    return new StatisticsFile(
        FORMAT,
        VERSION,
        checkedFiles,
        statistics.vertexCount(),
        statistics.edgeCount(),
        statistics.distinctSources(),
        statistics.distinctTargets(),
        statistics.vertices(),
        edges,
        statistics.connections(),
        statistics.outDegrees(),
        statistics.inDegrees());
  }

  public GraphStatistics statistics() {
    Map<String, GraphStatistics.LabelStatistics> types = new LinkedHashMap<>();
    edges.forEach(
        (type, it) ->
            types.put(type, new GraphStatistics.LabelStatistics(it.count, it.properties)));
    return new GraphStatistics(
        new LinkedHashMap<>(vertices),
        types,
        List.copyOf(connections),
        List.copyOf(outDegrees),
        List.copyOf(inDegrees),
        distinctSources,
        distinctTargets);
  }

  public void write(OutputStream out) throws IOException {
    out.write((MAPPER.asString(this) + "\n").getBytes(UTF_8));
  }

  /** Reads a file. Its name is for messages. */
  public static GraphStatistics read(InputStream in, String name) {
    Header header;
    try {
      byte[] json = in.readAllBytes();
      header = MAPPER.beanFrom(Header.class, json);
      if (!FORMAT.equals(header.format)) {
        throw new IllegalArgumentException("its format is not " + FORMAT);
      } else if (header.version <= VERSION) {
        return MAPPER.beanFrom(StatisticsFile.class, json).statistics();
      }
    } catch (IOException | RuntimeException e) {
      throw Errors.data(
          "The statistics file " + name + " is damaged, so run `cypherflow stats` again",
          causeOf(e));
    }
    throw Errors.data(
        "The statistics file "
            + name
            + " has version "
            + header.version
            + ", and this release reads up to "
            + VERSION
            + ". Upgrade Cypherflow, or run `cypherflow stats` again.");
  }

  /** The mapper wraps what a record's constructor says. */
  public static Throwable causeOf(Throwable failure) {
    return failure.getCause() == null ? failure : causeOf(failure.getCause());
  }

  public static @Nullable String checkedFiles(InputStream in) throws IOException {
    return MAPPER.beanFrom(Header.class, in).checkedFiles;
  }
}
