package io.cypherflow.cli;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StoreCompaction;
import io.cypherflow.results.TableWriter;
import io.cypherflow.store.OldVersions;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import java.io.IOException;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Lists and drops the versions of a store. */
@Command(
    name = "versions",
    description = "Lists the versions of a store, or drops the old ones. --as-of reads one.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow versions --graph data/social --keep 2")
final class VersionsCommand implements Callable<Integer> {
  @ParentCommand Main main;
  @Spec CommandSpec command;

  @Option(names = "--graph", required = true, paramLabel = "PATH", description = "The store.")
  String graph;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description =
          "Delete all but the latest N versions. One that a query or a shell has open stays.")
  @Nullable Integer keep;

  @Override
  public Integer call() throws IOException {
    Path store = Storage.path(graph);
    if (keep != null && keep < 1) {
      throw new ParameterException(command.commandLine(), "--keep must be 1 or more");
    }
    StoreCompaction.requireStore(store);
    if (keep != null) {
      OldVersions.Outcome outcome = OldVersions.drop(store, keep);
      main.report(
          "Dropped " + outcome.dropped() + (outcome.dropped() == 1 ? " version" : " versions"));
      outcome
          .open()
          .forEach(it -> main.report("Version " + it + " stays, since a session has it open"));
    }
    TableWriter table = new TableWriter(main.out);
    table.start(List.of("version", "written", "vertices", "edges", "bytes"));
    List<String> faults = new ArrayList<>();
    for (StoreVersion version : StoreVersion.all(store)) {
      try {
        table.row(describe(version));
      } catch (CypherException e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
    table.end();
    main.out.flush();
    faults.forEach(main::report);
    // This fails if the last manifest of all is lost.
    StoreVersion.latest(store);
    return faults.isEmpty() ? 0 : Main.FAILED;
  }

  private static List<@Nullable Object> describe(StoreVersion version) {
    StoreGraph stored = StoreGraph.of(version);
    return List.of(
        version.number(),
        version.time().truncatedTo(ChronoUnit.SECONDS).atZone(ZoneOffset.UTC),
        stored.statistics().vertexCount(),
        stored.statistics().edgeCount(),
        stored.bytes());
  }
}
