package io.cypherflow.mapping;

import io.cypherflow.CypherException;
import io.cypherflow.input.Origin;
import io.cypherflow.loading.TableOpener;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Opens a mapping's tables, and checks its names against their columns. */
final class MappingBinder {
  private final MappingText source;
  private final Path folder;
  private final TableOpener opener;
  private final Map<String, SuppliedTable> supplied;
  private final Origin origin;

  /** A file that holds vertices and edges is looked at once. */
  private final Map<List<?>, List<TableFile>> opened = new HashMap<>();

  private final List<Mapping.ElementTable> written = new ArrayList<>();
  private final List<MappedTable> tables = new ArrayList<>();
  private final Map<List<?>, KeySpace> aliases = new HashMap<>();
  private int spaces;

  MappingBinder(
      MappingText source,
      Path folder,
      TableOpener opener,
      Map<String, SuppliedTable> supplied,
      Origin origin) {
    this.source = source;
    this.folder = folder;
    this.opener = opener;
    this.supplied = supplied;
    this.origin = origin;
  }

  /** The vertex tables come first. */
  List<MappedTable> bind(Mapping mapping) {
    Set<String> names = new HashSet<>();
    for (Mapping.ElementTable table : mapping.vertices()) {
      if (!names.add(table.alias().text())) {
        throw source.error(
            table.alias(),
            "Two vertex tables are called `"
                + table.alias().text()
                + "`. Give one another name with AS.");
      }
      tables.add(bind(table));
      written.add(table);
    }
    mapping.edges().forEach(table -> tables.add(bind(table)));
    return tables;
  }

  private MappedTable bind(Mapping.ElementTable table) {
    SuppliedTable rows = supplied(table);
    List<TableFile> files = rows == null ? files(table) : List.of();
    List<String> key = columns(table, table.key());
    Map<String, String> listed = new HashMap<>();
    Set<String> excepted = null;
    for (Mapping.PropertyList list : table.properties()) {
      for (Mapping.Renaming property : list.listed()) {
        String column = column(table, property.column());
        if (!listed.computeIfAbsent(property.property().text(), unused -> column).equals(column)) {
          throw source.error(
              property.property(),
              "Two columns would be the property `" + property.property().text() + "`.");
        }
      }
      if (list.all() && table.distinct()) {
        List<String> left = columns(table, list.excepted());
        key.stream()
            .filter(column -> !left.contains(column))
            .forEach(column -> listed.putIfAbsent(column, column));
      } else if (list.all()) {
        Set<String> left = new HashSet<>(columns(table, list.excepted()));
        left.retainAll(excepted == null ? left : excepted);
        excepted = left;
      }
    }
    if (table.distinct() && !table.ends().isEmpty()) {
      throw source.error(table.key().get(0), "Only a vertex table takes DISTINCT.");
    } else if (table.distinct() && !key.containsAll(listed.values())) {
      throw source.error(
          table.key().get(0),
          "Rows with one DISTINCT KEY may differ in other columns, so only the key's can be properties.");
    }
    ElementRule rule =
        new ElementRule(
            label(table),
            key.isEmpty() || !table.ends().isEmpty()
                ? null
                : new KeySpace(origin.part(spaces++), key),
            table.distinct(),
            table.ends().stream().map(end -> end(table, end)).toList(),
            listed,
            excepted);
    return new MappedTable(rule, files, rows, origin.part(spaces++));
  }

  private String label(Mapping.ElementTable table) {
    for (Mapping.Word label : table.labels()) {
      if (table.ends().isEmpty() && label.text().contains(":")) {
        throw source.error(
            label, "A label cannot have a colon. For two labels, write LABEL twice.");
      }
    }
    return table.labels().stream()
        .map(Mapping.Word::text)
        .distinct()
        .collect(Collectors.joining(":"));
  }

  private @Nullable SuppliedTable supplied(Mapping.ElementTable table) {
    String name = source.find(table.location(), supplied.keySet());
    if (name == null && !table.location().exact()) {
      throw supplied.isEmpty()
          ? source.error(
              table.location(),
              "A table is a path in quotes, such as '" + table.location().text() + ".csv'.")
          : source.unknown(table.location(), "There is no data set", supplied.keySet());
    } else if (name != null && table.header() != null) {
      throw source.error(table.location(), "A data set names its own columns.");
    }
    return name == null ? null : supplied.get(name);
  }

  private List<TableFile> files(Mapping.ElementTable table) {
    List<Mapping.Word> header = table.header();
    List<String> names = header == null ? null : header.stream().map(Mapping.Word::text).toList();
    try {
      return opened.computeIfAbsent(
          Arrays.asList(table.location().text(), names),
          unused -> opener.open(folder, table.location().text(), names));
    } catch (CypherException e) {
      Cancellation.check();
      throw source.error(table.location(), String.valueOf(e.getMessage()));
    }
  }

  private List<String> columns(Mapping.ElementTable table, List<Mapping.Word> words) {
    return words.stream().map(word -> column(table, word)).toList();
  }

  private String column(Mapping.ElementTable table, Mapping.Word word) {
    SuppliedTable rows = supplied(table);
    List<TableFile> files = rows == null ? files(table) : List.of();
    List<String> known = MappedTable.columnsOf(files, rows);
    String column = source.find(word, known);
    if (column == null && files.stream().noneMatch(file -> file.has(word.text()))) {
      throw source.unknown(word, "'" + table.location().text() + "' has no column", known);
    }
    String name = column == null ? word.text() : column;
    for (TableFile file : files) {
      // A part without a key would silently lose its edges. JSON leaves out what is null.
      if (isKey(table, word)
          && !file.columns().contains(name)
          && TableOpener.Encoding.of(file.input().path()) != TableOpener.Encoding.JSON_LINES) {
        throw source.unknown(word, file.input().name() + " has no column", file.columns());
      }
    }
    return name;
  }

  private static boolean isKey(Mapping.ElementTable table, Mapping.Word word) {
    return table.key().contains(word)
        || table.ends().stream().anyMatch(end -> end.columns().contains(word));
  }

  private ElementRule.End end(Mapping.ElementTable edges, Mapping.Reference reference) {
    List<String> from = columns(edges, reference.columns());
    int index = indexOf(reference.table());
    KeySpace key = tables.get(index).rule().key();
    List<String> to =
        reference.referenced().isEmpty() && key != null
            ? key.columns()
            : columns(written.get(index), reference.referenced());
    if (to.isEmpty()) {
      throw source.error(
          reference.table(), "This table has no KEY, so name the columns that are referred to.");
    } else if (to.size() != from.size()) {
      throw source.error(
          reference.table(),
          "("
              + String.join(", ", from)
              + ") cannot refer to ("
              + String.join(", ", to)
              + "), since their numbers of columns differ.");
    } else if (key != null && to.size() == key.columns().size() && to.containsAll(key.columns())) {
      return new ElementRule.End(
          key.over(key.columns().stream().map(column -> from.get(to.indexOf(column))).toList()),
          index,
          null);
    }
    if (written.get(index).distinct()) {
      throw source.error(
          reference.table(), "A table with a DISTINCT KEY can be referred to only by that key.");
    }
    KeySpace alias =
        aliases.computeIfAbsent(
            List.of(index, to), unused -> new KeySpace(origin.part(spaces++), to));
    return new ElementRule.End(alias.over(from), index, alias);
  }

  /** A vertex table goes by its alias, or by its path if no other has the same. */
  private int indexOf(Mapping.Word table) {
    List<String> names = written.stream().map(it -> it.alias().text()).toList();
    List<String> paths = written.stream().map(it -> it.location().text()).toList();
    String name = source.find(table, names);
    if (name == null && Collections.frequency(paths, table.text()) != 1) {
      throw source.unknown(table, "There is no vertex table", names);
    }
    return name == null ? paths.indexOf(table.text()) : names.indexOf(name);
  }
}
