package io.cypherflow.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;

/**
 * Runs typical commands in one JVM, so that the launcher can archive the classes that they load.
 */
public final class Training {
  private Training() {}

  /** Takes a folder to work in, and a file of queries on a social graph. */
  public static void main(String[] arguments) {
    String files = arguments[0] + "/files";
    String store = arguments[0] + "/store";
    Main main =
        new Main(
            InputStream.nullInputStream(),
            Writer.nullWriter(),
            new PrintWriter(Writer.nullWriter()),
            false);
    main.run("generate", "social", "--persons", "20", "--output", files);
    main.run("stats", "--graph", files);
    main.run("convert", "--graph", files, "--to", "store", "--output", store);
    for (String graph : List.of(files, store)) {
      main.run("query", "--graph", graph, "--format", "json", "--file", arguments[1]);
    }
    main.run(
        "query",
        "--graph",
        store,
        "--format",
        "csv",
        "--output",
        arguments[0] + "/rows",
        "MATCH (p:Person) RETURN p.id");
    main.run(
        "query",
        "--graph",
        store,
        "--save",
        store,
        "--overwrite",
        "MATCH (p:Person {id: 1}) MERGE (p)-[:knows]->(n:Person {id: -1}) SET p:Seen, n.firstName = 'A';"
            + "MATCH (p:Person {id: 2}) DETACH DELETE p; MATCH (p:Seen)--(f) RETURN count(f.id)");
    String parquet = arguments[0] + "/nodes.parquet";
    main.run(
        "query",
        "--graph",
        store,
        "--format",
        "parquet",
        "--output",
        parquet,
        "MATCH (p:Person) RETURN p.id AS id, p.firstName AS name");
    main.run("query", "--graph", parquet, "MATCH (p) RETURN max(p.name)");
    System.exit(0);
  }
}
