package io.cypherflow.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.files.SimulatedObjectStore;
import io.cypherflow.files.Storage;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.values.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commits of versions, on graphs that need no query. */
class StoreDraftTest {
  @TempDir java.nio.file.Path folder;

  private Path store() {
    return Storage.path(folder.resolve("store").toString());
  }

  /** Writes a graph of one vertex, whose name tells the versions apart. */
  private static void commit(StoreDraft draft, String name) throws Exception {
    ExecutionEnvironment environment = new CollectionEnvironment();
    Vertex vertex = new Vertex(new ElementId(1, 1), List.of("Person"), Map.of("name", name));
    ValueGraph graph = new ValueGraph(new ElementId(0, 1), List.of(vertex), List.of(), List.of());
    draft.write(new SplitGraph(environment, graph), null);
    environment.execute();
  }

  private static List<Object> names(StoreVersion version) {
    List<Object> names = new ArrayList<>();
    StoreGraph.of(version)
        .splits(() -> Kind.VERTEX, 1)
        .forEach(split -> split.read(vertex -> names.add(vertex.property("name"))));
    return names;
  }

  @Test
  void eachCommitIsAVersionAndLeavesTheEarlierOnes() throws Exception {
    commit(StoreDraft.in(store()), "first");
    commit(StoreDraft.in(store()), "second");

    assertThat(StoreVersion.all(store()))
        .map(StoreDraftTest::names)
        .containsExactly(List.of("first"), List.of("second"));
  }

  @Test
  void ofTwoDraftsOnOneBaseTheLaterFails() throws Exception {
    StoreDraft base = StoreDraft.in(store());
    commit(base, "base");
    StoreDraft slow = StoreDraft.after(base.snapshot());
    commit(StoreDraft.after(base.snapshot()), "quick");

    assertThatThrownBy(() -> commit(slow, "slow"))
        .hasStackTraceContaining("Another writer has published version 2");
    assertThat(names(StoreVersion.latest(store()))).containsExactly("quick");
  }

  @Test
  void aDroppedVersionDoesNotFreeItsNumber() throws Exception {
    StoreDraft base = StoreDraft.in(store());
    commit(base, "base");
    StoreDraft slow = StoreDraft.after(base.snapshot());
    commit(StoreDraft.in(store()), "second");
    commit(StoreDraft.in(store()), "third");
    assertThat(OldVersions.drop(store(), 1).dropped()).isEqualTo(2);

    assertThatThrownBy(() -> commit(slow, "slow")).hasStackTraceContaining("Another writer");
    assertThat(StoreVersion.all(store()))
        .map(StoreDraftTest::names)
        .containsExactly(List.of("third"));
  }

  @Test
  void aLostManifestIsAnErrorAndNotTheVersionBefore() throws Exception {
    commit(StoreDraft.in(store()), "first");
    commit(StoreDraft.in(store()), "second");
    Storage.delete(StoreVersion.latest(store()).manifestFile());

    assertThatThrownBy(() -> StoreVersion.latest(store()))
        .hasMessageContainingAll("2.json is missing", "--as-of 1");
  }

  @Test
  void aDraftThatCannotBeRemovedDoesNotKeepTheOthers() throws Exception {
    SimulatedObjectStore bucket = new SimulatedObjectStore();
    Path store = bucket.path("store");
    commit(StoreDraft.in(store), "first");
    for (int writer = 0; writer < 3; writer++) {
      StoreDraft.in(store).start();
    }
    AtomicBoolean refused = new AtomicBoolean();
    StoreDraft winner = StoreDraft.in(store);
    bucket.watch(
        (request, done) -> {
          if (request.verb().equals("DELETE")
              && request.key().endsWith("/started")
              && !request.key().contains(winner.snapshot().folder())
              && !refused.getAndSet(true)) {
            throw new IOException("the folder is in use");
          }
        });

    commit(winner, "second");

    assertThat(bucket.keys()).filteredOn(key -> key.endsWith("/started")).hasSize(1);
  }
}
