package io.cypherflow.mapping;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads {@code CREATE PROPERTY GRAPH}. */
final class MappingParser {
  private final MappingText source;
  private final SqlTokens tokens;

  private MappingParser(MappingText source) {
    this.source = source;
    tokens = new SqlTokens(source);
  }

  static Mapping parse(MappingText source) {
    return new MappingParser(source).statement();
  }

  private Mapping statement() {
    boolean creates = tokens.skip("CREATE");
    if (creates && tokens.skip("OR")) {
      tokens.expect("REPLACE");
    }
    if (!creates || !tokens.skip("PROPERTY")) {
      throw tokens.unexpected(
          "`CREATE PROPERTY GRAPH` (other SQL, such as a database's dump, is not read: export its tables, and run `cypherflow map` on their folder)");
    }
    tokens.expect("GRAPH");
    if (tokens.skip("IF")) {
      tokens.expect("NOT", "EXISTS");
    }
    do {
      tokens.name("the graph's name");
    } while (tokens.skip("."));
    if (!tokens.skip("VERTEX", "NODE")) {
      throw tokens.unexpected("`VERTEX TABLES`");
    }
    List<Mapping.ElementTable> vertices = tables(false);
    List<Mapping.ElementTable> edges =
        tokens.skip("EDGE", "RELATIONSHIP") ? tables(true) : List.of();
    tokens.skip(";");
    if (!tokens.atEnd()) {
      throw tokens.unexpected(edges.isEmpty() ? "`EDGE TABLES` or the end" : "the end");
    }
    return new Mapping(vertices, edges);
  }

  private List<Mapping.ElementTable> tables(boolean ofEdges) {
    tokens.expect("TABLES");
    return list(() -> table(ofEdges));
  }

  private <T> List<T> list(Supplier<T> item) {
    tokens.expect("(");
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.skip(","));
    if (!tokens.skip(")")) {
      throw tokens.unexpected("`,` or `)`");
    }
    return items;
  }

  private List<Mapping.Word> columns() {
    return list(() -> tokens.name("a column's name"));
  }

  private Mapping.ElementTable table(boolean ofEdges) {
    Mapping.Word location = tokens.pathOrName();
    List<Mapping.Word> header = tokens.sees("(") ? columns() : null;
    Mapping.Word alias = tokens.skip("AS") ? tokens.name("the table's alias") : stem(location);
    header = header == null && tokens.sees("(") ? columns() : header;
    List<Mapping.Word> key = tokens.skip("KEY") ? columns() : List.of();
    List<Mapping.Reference> ends =
        ofEdges ? List.of(reference("SOURCE"), reference("DESTINATION")) : List.of();
    List<Mapping.Word> labels = new ArrayList<>();
    List<Mapping.PropertyList> properties = new ArrayList<>();
    // A list of properties follows its label. DuckPGQ also has it before.
    Mapping.PropertyList leading = properties();
    while (tokens.sees("LABEL") || tokens.sees("DEFAULT")) {
      boolean named = !tokens.skip("DEFAULT");
      tokens.expect("LABEL");
      labels.add(named ? tokens.name("a label") : alias);
      Mapping.PropertyList own = properties();
      if (own != null || leading == null) {
        properties.add(requireNonNullElse(own, Mapping.PropertyList.ALL));
      }
    }
    if (ofEdges && labels.size() > 1) {
      throw source.error(labels.get(1), "An edge has one type, so its table takes one label.");
    }
    if (leading != null || properties.isEmpty()) {
      properties.add(leading == null ? Mapping.PropertyList.ALL : leading);
    }
    return new Mapping.ElementTable(
        location, alias, header, key, ends, labels.isEmpty() ? List.of(alias) : labels, properties);
  }

  /** The last name in a path that is neither a glob nor a partition, without its suffixes. */
  private Mapping.Word stem(Mapping.Word location) {
    String stem = "";
    for (String name : location.text().split("/", -1)) {
      stem = name.matches("(?s)[^.*?\\[{=]+(\\..*)?") ? name.replaceFirst("(?s)\\..*", "") : stem;
    }
    if (stem.isEmpty()) {
      throw source.error(location, "This table needs a name. Add `AS name`.");
    }
    return new Mapping.Word(stem, false, location.offset());
  }

  private Mapping.Reference reference(String end) {
    tokens.expect(end, "KEY");
    List<Mapping.Word> columns = columns();
    tokens.expect("REFERENCES");
    Mapping.Word table = tokens.pathOrName();
    return new Mapping.Reference(columns, table, tokens.sees("(") ? columns() : List.of());
  }

  private Mapping.@Nullable PropertyList properties() {
    if (tokens.skip("NO")) {
      tokens.expect("PROPERTIES");
      return Mapping.PropertyList.NONE;
    } else if (!tokens.skip("PROPERTIES")) {
      return null;
    } else if (tokens.sees("(")) {
      return new Mapping.PropertyList(false, List.of(), list(this::renaming));
    }
    tokens.skip("ARE");
    if (!tokens.sees("EXCEPT")) {
      tokens.expect("ALL", "COLUMNS");
    }
    return new Mapping.PropertyList(true, tokens.skip("EXCEPT") ? columns() : List.of(), List.of());
  }

  private Mapping.Renaming renaming() {
    Mapping.Word column = tokens.name("a column's name");
    if (!tokens.sees(",") && !tokens.sees(")") && !tokens.sees("AS")) {
      throw tokens.unexpected("`AS`, `,` or `)` (a property is a column, and no expression)");
    }
    return new Mapping.Renaming(
        column, tokens.skip("AS") ? tokens.name("the property's name") : column);
  }
}
