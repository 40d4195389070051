package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.cypherflow.CypherException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommitTest {
  private static boolean commit(org.apache.flink.core.fs.Path name, String content) {
    return Commit.create(name, content.getBytes(UTF_8), () -> true);
  }

  /** The second writer runs from start to end between any two requests of the first. */
  @Test
  void ofTwoWritersOnAnObjectStoreExactlyOneSucceeds() {
    for (int request = 1, all = 1; request <= all; request++) {
      SimulatedObjectStore store = new SimulatedObjectStore();
      int pause = request;
      AtomicReference<Boolean> second = new AtomicReference<>();
      store.watch(
          (next, done) -> {
            if (next.number() == pause && !done) {
              second.set(commit(store.path("v/1"), "second"));
            }
          });
      boolean first = commit(store.path("v/1"), "first");
      all = request == 1 ? requestsOfOneCommit() : all;
      store.heal();
      assertThat(second.get()).as("at request %d", request).isEqualTo(!first);
      assertThat(Storage.text(store.path("v/1"))).isEqualTo(first ? "first" : "second");
    }
  }

  private static int requestsOfOneCommit() {
    SimulatedObjectStore store = new SimulatedObjectStore();
    assertThat(commit(store.path("v/1"), "alone")).isTrue();
    assertThat(store.keys()).containsExactly("v/1");
    return store.heal();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ofManyWritersAtOnceExactlyOneSucceeds(boolean local, @TempDir Path folder) throws Exception {
    SimulatedObjectStore store = new SimulatedObjectStore();
    store.watch((request, done) -> Thread.yield());
    ExecutorService writers = Executors.newFixedThreadPool(4);
    try {
      for (int round = 0; round < 10; round++) {
        org.apache.flink.core.fs.Path name =
            local ? Storage.path(folder + "/" + round) : store.path("v/" + round);
        List<Callable<String>> all =
            Stream.of("a", "b", "c", "d")
                .<Callable<String>>map(it -> () -> commit(name, it) ? it : "")
                .toList();
        String winners = "";
        for (Future<String> outcome : writers.invokeAll(all)) {
          winners += outcome.get();
        }
        assertThat(Storage.text(name)).isEqualTo(winners);
      }
    } finally {
      writers.shutdown();
    }
  }

  @ParameterizedTest
  @EnumSource(SimulatedObjectStore.Fault.class)
  void aFailedRequestBlocksNoLaterWriter(SimulatedObjectStore.Fault fault) {
    for (int request = requestsOfOneCommit(); request > 0; request--) {
      SimulatedObjectStore store = new SimulatedObjectStore();
      store.watch(fault.at(request));
      Throwable failure =
          catchThrowable(() -> assertThat(commit(store.path("v/1"), "first")).isTrue());
      store.heal();
      assertThat(
              failure == null
                  || (fault == SimulatedObjectStore.Fault.OUTAGE
                      && failure instanceof CypherException))
          .as("request %d: %s", request, failure)
          .isTrue();
      Commit.settle(store.path("v/1"));
      boolean free = !Storage.exists(store.path("v/1"));
      assertThat(commit(store.path("v/1"), "second")).isEqualTo(free);
      assertThat(Storage.text(store.path("v/1"))).isEqualTo(free ? "second" : "first");
    }
  }

  @Test
  void aSlowWriterCannotTakeANameThatWasTakenAndFreed(@TempDir Path folder) {
    for (org.apache.flink.core.fs.Path name :
        List.of(Storage.path(folder + "/2"), new SimulatedObjectStore().path("v/2"))) {
      AtomicBoolean current = new AtomicBoolean(true);
      BooleanSupplier outOfDate =
          () -> {
            Commit.withdrawProposals(name);
            return current.getAndSet(false);
          };
      assertThat(Commit.create(name, new byte[1], outOfDate)).isFalse();
      assertThat(Storage.exists(name)).isFalse();
    }
  }
}
