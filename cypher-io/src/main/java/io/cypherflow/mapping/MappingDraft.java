package io.cypherflow.mapping;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.csv.CsvOptions;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.loading.TableOpener;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** Writes a mapping for the tables in a folder, with comments on what is uncertain. */
public final class MappingDraft {
  private static final Pattern TABLE =
      Pattern.compile(".*\\.([ctp]sv|dat|tbl|txt|parquet|jsonl?|ndjson)");
  private static final Pattern NO_TABLE =
      Pattern.compile("(readme|licen[cs]e|notice).*|.*statistics\\.json");
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i)(from|to|key|as|label|order|group|end)$)[a-zA-Z_]\\w*");

  private final List<String> remarks = new ArrayList<>();
  private final Map<TableProfile, String> aliases = new LinkedHashMap<>();
  private final List<String> vertices = new ArrayList<>();
  private final List<String> edges = new ArrayList<>();

  private MappingDraft() {}

  /** Its paths are relative to the folder. */
  public static String of(Path folder, CsvOptions options) {
    if (!Storage.isFolder(folder)) {
      throw Errors.data("There is no folder " + Storage.name(folder));
    }
    MappingDraft draft = new MappingDraft();
    Storage.children(folder)
        .forEach(entry -> draft.add(folder, entry, new TableOpener(options, new ArrayList<>())));
    if (draft.aliases.isEmpty()) {
      throw Errors.data(
          (Storage.name(folder)
                  + " has no table in CSV, Parquet or JSON Lines. "
                  + String.join(" ", draft.remarks))
              .strip());
    }
    KeyGuesses guesses = new KeyGuesses(List.copyOf(draft.aliases.keySet()));
    draft.aliases.keySet().forEach(table -> draft.map(table, guesses));
    return draft.text(folder.getName());
  }

  private void add(Path folder, FileStatus entry, TableOpener opener) {
    Path path = entry.getPath();
    String name = Compression.plainName(path);
    if (Storage.isMarker(path)
        || NO_TABLE.matcher(name).matches()
        || !(entry.isDir() || TABLE.matcher(name).matches())) {
      return;
    }
    String location = path.getName() + (entry.isDir() ? "/" : "");
    try {
      List<TableFile> files = opener.open(folder, location, null);
      List<String> header = files.get(0).columns();
      // No column is called 1, except among the years of a wide table.
      boolean hasHeader =
          TableOpener.Encoding.of(files.get(0).input().path()) != TableOpener.Encoding.CSV
              || header.stream()
                  .noneMatch(column -> column.matches("-?(\\d{1,3}|\\d{5,}|\\d+\\.\\d+)|\\\\N"));
      TableProfile table =
          new TableProfile(
              location,
              hasHeader
                  ? files
                  : opener.open(
                      folder,
                      location,
                      IntStream.rangeClosed(1, header.size()).mapToObj(i -> "column" + i).toList()),
              hasHeader);
      String alias = ColumnNames.label(table.name);
      aliases.put(table, aliases.containsValue(alias) ? alias + aliases.size() : alias);
      if (!hasHeader) {
        remarks.add(location + " seems to have no header. Give its columns their names.");
      }
    } catch (CypherException e) {
      Cancellation.check();
      remarks.add(location + " is left out. " + e.getMessage());
    }
  }

  private void map(TableProfile table, KeyGuesses guesses) {
    String key = guesses.keyOf(table);
    List<KeyGuesses.Link> links = guesses.linksOf(table);
    links.forEach(link -> remark(table, link));
    String start =
        "'"
            + table.location.replace("'", "''")
            + "'"
            + (table.hasHeader ? "" : " (" + String.join(", ", table.columns) + ")");
    boolean joins =
        links.size() >= 2
            && !guesses.isReferredTo(table)
            && (key == null
                || (links.size() == 2 && links.get(0).target().equals(links.get(1).target())));
    if (joins) {
      edges.add(
          start
              + " AS "
              + quote(ColumnNames.type(table.name))
              + end("SOURCE", links.get(0))
              + end("DESTINATION", links.get(1)));
      links.stream()
          .skip(2)
          .forEach(
              link ->
                  remarks.add(
                      place(table, link)
                          + " seems to refer to "
                          + link.target().location
                          + ", but an edge has only two ends."));
      return;
    }
    vertices.add(start + " AS " + alias(table) + (key == null ? "" : " KEY (" + quote(key) + ")"));
    if (key != null && table.rows > TableProfile.CHECKED_ROWS) {
      remarks.add(
          "The key of "
              + table.location
              + " was checked on its first "
              + Limits.text(TableProfile.CHECKED_ROWS)
              + " rows.");
    }
    for (KeyGuesses.Link link : links) {
      if (key == null) {
        remarks.add(
            place(table, link)
                + " seems to refer to "
                + link.target().location
                + ". For such edges, give "
                + alias(table)
                + " a KEY of several columns.");
      } else {
        edges.add(
            start
                + " AS "
                + quote(ColumnNames.type(link.column()))
                + end("SOURCE", new KeyGuesses.Link(key, table, key, 1, 0, List.of()))
                + end("DESTINATION", link)
                + " NO PROPERTIES");
      }
    }
  }

  private void remark(TableProfile table, KeyGuesses.Link link) {
    if (link.share() < 1) {
      remarks.add(
          place(table, link)
              + ": only "
              + (int) (100 * link.share())
              + "% of the sampled values are in "
              + link.target().location
              + ".");
    }
    if (!link.rivals().isEmpty()) {
      remarks.add(
          place(table, link)
              + " fits "
              + link.rivals().stream()
                  .map(rival -> rival.location)
                  .collect(Collectors.joining(" and "))
              + " as well as "
              + link.target().location
              + ".");
    }
  }

  private static String place(TableProfile table, KeyGuesses.Link link) {
    return "`" + link.column() + "` of " + table.location;
  }

  private String end(String end, KeyGuesses.Link link) {
    return "\n      "
        + end
        + " KEY ("
        + quote(link.column())
        + ") REFERENCES "
        + alias(link.target())
        + " ("
        + quote(link.referenced())
        + ")";
  }

  private String alias(TableProfile table) {
    return quote(requireNonNull(aliases.get(table)));
  }

  private static String quote(String name) {
    return PLAIN.matcher(name).matches() ? name : '"' + name.replace("\"", "\"\"") + '"';
  }

  private String text(String name) {
    return Stream.concat(
                Stream.of(
                    "A draft. Check its guesses, save it as a .sql file beside its tables, and pass that to --graph."),
                remarks.stream())
            .flatMap(String::lines)
            .map(line -> "-- " + line + "\n")
            .collect(Collectors.joining())
        + "CREATE PROPERTY GRAPH "
        + quote(name.isEmpty() ? "graph" : name)
        + "\n  VERTEX TABLES (\n    "
        + String.join(",\n    ", vertices)
        + ")"
        + (edges.isEmpty() ? "" : "\n  EDGE TABLES (\n    " + String.join(",\n    ", edges) + ")")
        + ";\n";
  }
}
