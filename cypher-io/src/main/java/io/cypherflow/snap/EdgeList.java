package io.cypherflow.snap;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.EdgeOnlyGraph;
import io.cypherflow.input.FileGraph;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.LineCursor;
import io.cypherflow.input.LineFile;
import io.cypherflow.input.Origin;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One edge on each line: two keys and perhaps values, between blanks. {@code #} starts a comment.
 */
public final class EdgeList extends FileGraph {

  private final DataFile file;
  private final List<String> keys;

  private final List<String> notices = new ArrayList<>();

  /** Nothing before the offset is an edge. */
  private EdgeList(InputFile input, List<String> keys, long offset) {
    super(input.path());
    this.keys = keys;
    this.file = new LineFile(input, false, () -> new Line(input, keys, offset));
  }

  /** The graph, or null if the file does not start like an edge list. */
  public static @Nullable GraphSource open(Path path) {
    InputFile input = InputFile.at(path);
    List<String> comment = List.of();
    byte[] start = Storage.head(path, 1 << 16);
    List<String> lines = TextFiles.decode(start, null).lines().map(String::strip).toList();
    MatrixMarket matrix = MatrixMarket.of(path, lines);
    if (matrix != null) {
      return open(input, matrix, start, lines);
    }
    for (String line : lines) {
      List<String> fields =
          List.of(line.replaceFirst("^[#%]\\s*", "").split(Line.BLANKS + "+", -1));
      if (line.startsWith("#") || line.startsWith("%")) {
        comment = fields;
      } else if (!line.isEmpty()) {
        // Without a comment above it, a first line of words is more likely a header than an edge.
        if (fields.size() < 2
            || (comment.isEmpty() && !(fields.get(0) + fields.get(1)).matches("[-\\d]+"))) {
          return null;
        }
        requireReadable(path, start, line);
        boolean named =
            comment.size() == fields.size() && comment.get(0).matches("(?i)from.*|src|source");
        List<String> names = comment;
        List<String> keys =
            IntStream.range(2, fields.size())
                .mapToObj(i -> named ? names.get(i).toLowerCase(Locale.ROOT) : "column" + (i + 1))
                .toList();
        return new EdgeOnlyGraph(new EdgeList(input, keys, 0), true, 0);
      }
    }
    return null;
  }

  private static GraphSource open(
      InputFile input, MatrixMarket matrix, byte[] start, List<String> lines) {
    requireReadable(input.path(), start, "");
    int offset = 0;
    for (int passed = 0; passed <= matrix.sizeLine() && offset < start.length; offset++) {
      passed += start[offset] == '\n' ? 1 : 0;
    }
    int fields =
        lines.stream()
            .skip(matrix.sizeLine() + 1L)
            .filter(line -> !line.isEmpty() && !line.startsWith("%"))
            .findFirst()
            .map(line -> line.split(Line.BLANKS + "+", -1).length)
            .orElse(2);
    EdgeList edges =
        new EdgeList(
            input, IntStream.rangeClosed(3, fields).mapToObj(i -> "column" + i).toList(), offset);
    if (matrix.symmetric()) {
      edges.notices.add(
          input.name()
              + " is symmetric, and has one edge for each pair. Match them without a direction, as in (a)--(b).");
    }
    return new EdgeOnlyGraph(edges, true, matrix.vertices());
  }

  @Override
  public List<String> notices() {
    return notices;
  }

  private static void requireReadable(Path path, byte[] start, String firstEdge) {
    String text = new String(start, UTF_8);
    // The last character may be cut in two.
    if (text.substring(0, text.length() - 1).contains("\uFFFD")
        || !text.contains("\n") && text.strip().contains("\r")) {
      throw Errors.data(
          "The edge list "
              + Storage.name(path)
              + " is not UTF-8 with line feeds. Save it so, or as CSV with the header source,target.");
    } else if (firstEdge.matches("(?i)(source|src|from)\\s+(target|dst|to)\\b.*")) {
      throw Errors.data(
          Storage.name(path)
              + " has a header, which an edge list does not. Put a # before it, or use --delimiter ' '.");
    }
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return wanted.kind() == Kind.EDGE && wanted.accepts(VertexKeys.DEFAULT_TYPE)
        ? List.of(file)
        : List.of();
  }

  @Override
  public Schema schema() {
    Schema schema = new Schema(false);
    schema.add(Kind.EDGE, VertexKeys.DEFAULT_TYPE, keys);
    return schema;
  }

  private static final class Line extends LineCursor implements VertexKeys.KeyedEdge {
    /** Some of SNAP's lists have commas instead. */
    static final String BLANKS = "[ \\t,]";

    private static final Pattern FLOAT =
        Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+|(\\.\\d+)?[eE][-+]?\\d+)");

    private final List<String> keys;
    private final List<String> fields = new ArrayList<>();

    private final Origin origin;
    private final long firstOffset;

    Line(InputFile input, List<String> keys, long firstOffset) {
      super(input.path());
      this.origin = input.origin();
      this.firstOffset = firstOffset;
      this.keys = keys;
    }

    @Override
    protected boolean parse() {
      fields.clear();
      int from = start;
      for (int at = start; at <= end; at++) {
        if (at == end || bytes[at] == ' ' || bytes[at] == '\t' || bytes[at] == ',') {
          if (at > from) {
            fields.add(text(from, at));
          }
          from = at + 1;
        }
      }
      if (offset < firstOffset
          || fields.isEmpty()
          || fields.get(0).startsWith("#")
          || fields.get(0).startsWith("%")) {
        return false;
      } else if (fields.size() != 2 + keys.size()) {
        throw broken(
            "it has " + fields.size() + " fields, and the first edge has " + (2 + keys.size()));
      }
      return true;
    }

    @Override
    public String key(Id end) {
      return fields.get(end == Id.SOURCE ? 0 : 1);
    }

    @Override
    public void writeId(Id which, byte[] row, int entry) {
      ElementId id = which == Id.OWN ? origin.id(offset) : VertexKeys.id("", key(which));
      Embeddings.writeEntry(row, entry, id.high(), id.low());
    }

    @Override
    public String label() {
      return VertexKeys.DEFAULT_TYPE;
    }

    @Override
    public @Nullable Object property(String key) {
      if (!keys.contains(key)) {
        return null;
      }
      String text = fields.get(2 + keys.indexOf(key));
      return FLOAT.matcher(text).matches() ? Double.valueOf(text) : VertexKeys.integerOrText(text);
    }

    @Override
    public Map<String, Object> properties() {
      return propertiesAmong(keys);
    }
  }
}
