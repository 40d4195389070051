package io.cypherflow.csv;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a file's columns mean.
 *
 * @param recased whether its names were all capitalised, and now start in lower case
 * @param label the label of every element, where the file's name gives one
 */
record Header(
    Kind kind, List<Column> columns, Dialect dialect, boolean recased, @Nullable String label)
    implements Serializable {
  /** Whose conventions a header follows. */
  enum Dialect {
    /** Roles go by the names of columns, and types by their fields. */
    PLAIN,
    /**
     * The same, but a vertex's label is its caption, and an edge's type says whether it is
     * directed.
     */
    GEPHI,
    /** Roles are marked, as in {@code id:ID}, and a column without a type is text. */
    NEO4J,
    /** Roles are marked, as in {@code ~id}. */
    NEPTUNE,
    /** No column has a role, and {@code \N} is null. */
    TABLE
  }

  enum Role {
    ID,
    SOURCE,
    TARGET,
    LABEL,
    PROPERTY,
    IGNORED
  }

  /**
   * One column.
   *
   * @param key the property that it is, if any
   * @param type as the header declares it, such as {@code int[]} or <code>point{srid:4326}</code>,
   *     or empty
   * @param space the ids of different spaces never meet
   */
  record Column(Role role, @Nullable String key, String type, String space)
      implements Serializable {}

  private static final Pattern TYPED =
      Pattern.compile("(.*):\\s*(\\w+(?:\\[])?)(?:\\(([^()]*)\\))?(\\[])?", Pattern.DOTALL);
  private static final Pattern TYPED_MARK =
      Pattern.compile("[^:]*:(START_|END_)?ID(\\([^()]*\\))?");
  private static final Pattern OPTIONS = Pattern.compile("\\{([^{}]*)}$");
  private static final Pattern FILLERS = Pattern.compile("[-_~ ]");
  private static final Map<String, Role> NEPTUNE_MARKS =
      Map.of("~id", Role.ID, "~from", Role.SOURCE, "~to", Role.TARGET, "~label", Role.LABEL);
  private static final Map<String, Role> MARKS =
      Map.of(
          "id",
          Role.ID,
          "start_id",
          Role.SOURCE,
          "end_id",
          Role.TARGET,
          "label",
          Role.LABEL,
          "type",
          Role.LABEL,
          "ignore",
          Role.IGNORED);

  /** A column that Gephi adds to its exports. */
  private static final String GEPHI = "timeset";

  // Synonyms, the best first, in lower case and with only their letters and digits.
  private static final List<String> IDS =
      List.of("id", "nodeid", "vertexid", "node", "vertex", "key", "identifier", "uid", "name");
  private static final List<String> SOURCES =
      List.of(
          "source",
          "sourceid",
          "src",
          "srcid",
          "from",
          "fromid",
          "fromnodeid",
          "startid",
          "startnode",
          "start",
          "node1",
          "id1");
  private static final List<String> TARGETS =
      List.of(
          "target",
          "targetid",
          "dst",
          "dstid",
          "to",
          "toid",
          "tonodeid",
          "endid",
          "endnode",
          "end",
          "node2",
          "id2",
          "destination",
          "dest");
  private static final List<String> LABELS =
      List.of("label", "labels", "nodelabel", "nodetype", "type", "kind");
  private static final List<String> TYPES =
      List.of(
          "type",
          "label",
          "edgetype",
          "reltype",
          "relationshiptype",
          "relationship",
          "relation",
          "rel",
          "kind");

  /**
   * The header that a record is, or null if it names no id and no two ends.
   *
   * @param expected what the file's name says that it holds, if anything
   * @param gephi whether it is known to be for Gephi
   */
  static @Nullable Header of(List<String> fields, @Nullable Kind expected, boolean gephi) {
    List<Column> columns = new ArrayList<>(fields.stream().map(Header::column).toList());
    Dialect dialect = dialect(columns, gephi);
    boolean recased =
        dialect == Dialect.NEO4J
            ? hasCapitalTypes(columns)
            : dialect != Dialect.NEPTUNE
                && columns.stream()
                    .allMatch(it -> isCapitalised(it.key()) || GEPHI.equals(it.key()));
    if (dialect == Dialect.NEPTUNE) {
      assignNeptuneRoles(columns);
    } else if (dialect != Dialect.NEO4J) {
      assignRoles(columns, expected, dialect);
    }
    // Neo4j's tool takes vertices that have labels and no id.
    boolean anonymous =
        !has(columns, Role.ID)
            && !has(columns, Role.SOURCE)
            && expected != Kind.EDGE
            && fields.stream().anyMatch(it -> it.matches("\\w*:LABEL"));
    if (anonymous) {
      return named(Kind.VERTEX, fields.stream().map(Header::column).toList(), Dialect.NEO4J, false);
    }
    boolean edges = has(columns, Role.SOURCE) && has(columns, Role.TARGET);
    // A marked header with one end is broken, and must not pass for no header.
    boolean broken = dialect == Dialect.NEO4J && !has(columns, Role.ID);
    return edges || broken || has(columns, Role.ID)
        ? named(edges || broken ? Kind.EDGE : Kind.VERTEX, columns, dialect, recased)
        : null;
  }

  /** The header of a table whose roles are given elsewhere. Its columns may declare their types. */
  static Header ofTable(List<String> fields) {
    return named(
        Kind.VERTEX,
        fields.stream()
            .map(
                field -> {
                  Column column = column(field);
                  return column.role() == Role.PROPERTY
                      ? column
                      : new Column(Role.PROPERTY, field.strip(), "", "");
                })
            .toList(),
        Dialect.TABLE,
        false);
  }

  private static Dialect dialect(List<Column> columns, boolean gephi) {
    if (has(columns, Role.ID) || has(columns, Role.SOURCE) || has(columns, Role.TARGET)) {
      return Dialect.NEO4J;
    } else if (columns.stream()
        .anyMatch(it -> "~id".equals(it.key()) || "~from".equals(it.key()))) {
      return Dialect.NEPTUNE;
    }
    return gephi || find(columns, List.of(GEPHI)) >= 0 ? Dialect.GEPHI : Dialect.PLAIN;
  }

  private static void assignNeptuneRoles(List<Column> columns) {
    boolean edges = columns.stream().anyMatch(it -> "~from".equals(it.key()));
    columns.replaceAll(
        column -> {
          Role role = NEPTUNE_MARKS.get(String.valueOf(column.key()));
          return role == null || (edges && role == Role.ID)
              ? column
              : new Column(role, role == Role.ID ? column.key() : null, column.type(), "");
        });
  }

  /** Gives every property its key. */
  private static Header named(Kind kind, List<Column> given, Dialect dialect, boolean recased) {
    List<Column> columns = new ArrayList<>(given);
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      String key = column.key();
      key = key == null ? null : key.isEmpty() ? "column" + (i + 1) : recased ? recase(key) : key;
      columns.set(
          i,
          new Column(column.role(), key, column.type().toLowerCase(Locale.ROOT), column.space()));
    }
    return new Header(kind, columns, dialect, recased, null);
  }

  private static void assignRoles(List<Column> columns, @Nullable Kind expected, Dialect dialect) {
    List<String> ids = expected == null ? IDS.subList(0, IDS.indexOf("key")) : IDS;
    // Names that belong together come first: beside `from` and `to`, `source` is a property.
    int pair =
        IntStream.range(0, SOURCES.size())
            .filter(
                i ->
                    find(columns, List.of(SOURCES.get(i))) >= 0
                        && find(columns, List.of(TARGETS.get(i))) >= 0)
            .findFirst()
            .orElse(-1);
    List<String> sources = pair < 0 ? SOURCES : List.of(SOURCES.get(pair));
    List<String> targets = pair < 0 ? TARGETS : List.of(TARGETS.get(pair));
    boolean period =
        expected == null && sources.equals(List.of("start")) && find(columns, ids) >= 0;
    boolean edges =
        expected != Kind.VERTEX
            && !period
            && find(columns, sources) >= 0
            && find(columns, targets) >= 0;
    if (edges) {
      assign(columns, sources, Role.SOURCE);
      assign(columns, targets, Role.TARGET);
    } else if (expected != Kind.EDGE) {
      assign(columns, ids, Role.ID);
    }
    if (dialect != Dialect.GEPHI) {
      assign(columns, edges ? TYPES : LABELS, Role.LABEL);
    } else if (edges) {
      assign(columns, List.of("kind", "label"), Role.LABEL);
    }
  }

  private static Column column(String field) {
    String text = field.strip();
    Matcher options = OPTIONS.matcher(text);
    Matcher typed = TYPED.matcher(options.replaceFirst(""));
    String type = typed.matches() ? typed.group(2) + requireNonNullElse(typed.group(4), "") : "";
    Role role = MARKS.get(type.toLowerCase(Locale.ROOT));
    if (role == null && DeclaredTypes.isKnown(type)) {
      // A type may follow a mark, as in :START_ID:int.
      Column marked = column(typed.group(1));
      if (type.toLowerCase(Locale.ROOT).startsWith("point") && options.reset().find()) {
        type += options.group();
      }
      return !TYPED_MARK.matcher(typed.group(1)).matches()
          ? new Column(Role.PROPERTY, typed.group(1), type, "")
          : new Column(marked.role(), marked.key(), type, marked.space());
    } else if (role == null) {
      return new Column(Role.PROPERTY, text, "", "");
    }
    String key = role == Role.ID && !typed.group(1).isEmpty() ? typed.group(1) : null;
    boolean integer = text.matches("(?is).*\\{.*id-type\\s*:\\s*(long|int).*");
    return new Column(
        role,
        key,
        integer ? "long" : "",
        requireNonNullElse(typed.group(3), "").toLowerCase(Locale.ROOT));
  }

  /**
   * Neo4j's keys are taken as written, unless {@code YEAR:INT} shows that a tool has changed them.
   */
  private static boolean hasCapitalTypes(List<Column> columns) {
    return columns.stream().allMatch(it -> isCapitalised(it.key()) && isCapitalised(it.type()))
        && columns.stream().anyMatch(it -> !it.type().isEmpty());
  }

  private static boolean isCapitalised(@Nullable String name) {
    return name == null || name.isEmpty() || !Character.isLowerCase(name.charAt(0));
  }

  private static String recase(String key) {
    return key.equals(key.toUpperCase(Locale.ROOT))
        ? key.toLowerCase(Locale.ROOT)
        : Character.toLowerCase(key.charAt(0)) + key.substring(1);
  }

  private static boolean has(List<Column> columns, Role role) {
    return columns.stream().anyMatch(column -> column.role() == role);
  }

  private static int find(List<Column> columns, List<String> synonyms) {
    List<String> names =
        columns.stream()
            .map(it -> it.role() == Role.PROPERTY ? plainName(String.valueOf(it.key())) : "")
            .toList();
    return synonyms.stream()
        .mapToInt(names::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  private static void assign(List<Column> columns, List<String> synonyms, Role role) {
    int index = find(columns, synonyms);
    if (index >= 0 && !has(columns, role)) {
      Column column = columns.get(index);
      columns.set(
          index, new Column(role, role == Role.ID ? column.key() : null, column.type(), ""));
    }
  }

  /** A name as the synonyms spell it. */
  static String plainName(String name) {
    return FILLERS.matcher(name.strip().toLowerCase(Locale.ROOT)).replaceAll("");
  }

  boolean neo4j() {
    return dialect == Dialect.NEO4J;
  }

  Header withLabel(@Nullable String other) {
    return new Header(kind, columns, dialect, recased, other);
  }

  /** The first column with the role, or -1. */
  int indexOf(Role role) {
    return columns.stream().map(Column::role).toList().indexOf(role);
  }
}
