package io.cypherflow.cli;

import io.cypherflow.files.Storage;
import io.cypherflow.formats.StoreCompaction;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import org.apache.flink.core.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Merges the deltas of a store. */
@Command(
    name = "compact",
    description = "Merges all saved changes of a store into its base, as a new version.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer =
        "  cypherflow compact --graph data/social && cypherflow versions --graph data/social --keep 1")
final class CompactCommand implements Runnable {
  @ParentCommand Main main;

  @Option(names = "--graph", required = true, paramLabel = "PATH", description = "The store.")
  String graph;

  @Override
  public void run() {
    Path store = StoreCompaction.requireStore(Storage.path(graph));
    Session.requireAttached("A compaction");
    long before = StoreVersion.latest(store).number();
    try (Session session =
        new Session(
            main, environment -> new SplitGraph(environment, StoreGraph.open(store, 0)), null)) {
      long after = StoreCompaction.run(store, session.open().environment());
      main.report(
          after == before
              ? "Version " + before + " has no changes to merge"
              : "Compacted " + Storage.name(store) + " as version " + after);
    }
  }
}
