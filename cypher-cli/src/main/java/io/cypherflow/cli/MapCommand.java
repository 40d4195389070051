package io.cypherflow.cli;

import io.cypherflow.files.Storage;
import io.cypherflow.mapping.MappingDraft;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Drafts the mapping of a folder of tables. */
@Command(
    name = "map",
    description =
        "Prints a draft of CREATE PROPERTY GRAPH for a folder of tables in CSV, Parquet or JSON Lines.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  cypherflow map data/bank > data/bank/graph.sql",
      "  cypherflow schema --graph data/bank/graph.sql"
    })
final class MapCommand implements Callable<Integer> {
  @ParentCommand Main main;
  @Mixin CsvFlags csv;

  @Parameters(
      paramLabel = "FOLDER",
      description = "Each file in it is a table, and each folder a table's parts.")
  String folder;

  @Override
  public Integer call() throws IOException {
    main.out.write(MappingDraft.of(Storage.path(folder), csv.toOptions()));
    main.out.flush();
    return 0;
  }
}
