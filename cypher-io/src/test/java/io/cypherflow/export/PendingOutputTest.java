package io.cypherflow.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.export.PendingOutput.Content;
import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.common.functions.util.RuntimeUDFContext;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PendingOutputTest {
  @TempDir Path folder;

  private PendingOutput output(String name, boolean overwrite, Content content) {
    return new PendingOutput(Storage.path(folder.resolve(name).toString()), overwrite, content);
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  @ParameterizedTest
  @CsvSource({
    "out, false, already exists",
    "out/thesis.tex, false, already exists",
    "out/thesis.tex, true, something other than a graph"
  })
  void whatAppearsMeanwhileIsKept(String name, boolean overwrite, String message)
      throws IOException {
    try (PendingOutput output = output("out", overwrite, Content.FOLDER)) {
      write(Storage.local(output.draft()).resolve("metadata.csv"), "");
      write(folder.resolve(name), "precious");
      assertThatThrownBy(output::commit).hasMessageContaining(message);
    }
    assertThat(folder.resolve(name)).hasContent("precious");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void theDraftsOfDeadRunsAreRemovedAndNoOthers() throws IOException {
    String killed = ".a.draft-" + UUID.randomUUID();
    String forgotten = ".b.draft-" + UUID.randomUUID();
    String detached = ".c.draft-" + UUID.randomUUID();
    write(folder.resolve(killed + "/lock"), "");
    write(folder.resolve(forgotten), "");
    Files.setLastModifiedTime(
        folder.resolve(forgotten), FileTime.from(Instant.now().minus(Duration.ofDays(8))));
    write(folder.resolve(detached + "/started"), "");
    try (PendingOutput running = output("d", false, Content.FILE)) {
      output("e", false, Content.FILE).close();
      assertThat(folder.toFile().list())
          .containsExactlyInAnyOrder(detached, running.draft().getParent().getName());
    }
  }

  @Test
  void whatAKilledRunHadMovedAsideComesBack() throws IOException {
    Path work = folder.resolve(".out.draft-" + UUID.randomUUID());
    for (String name : List.of("lock", "old", "new")) {
      write(work.resolve(name), name);
    }
    assertThatThrownBy(() -> output("out", false, Content.FILE))
        .hasMessageContaining("already exists");
    assertThat(folder.resolve("out")).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void aNewJobManagerStartsWithoutTheOldOnesParts() throws IOException {
    try (PendingOutput output = output("out", false, Content.GRAPH_FROM_CLUSTER)) {
      LineSink sink = new LineSink(output.publication(), List.of(), List.of());
      sink.setRuntimeContext(
          new RuntimeUDFContext(
              new TaskInfoImpl("sink", 1, 0, 1, 0),
              null,
              new ExecutionConfig(),
              Map.of(),
              Map.of(),
              UnregisteredMetricsGroup.createOperatorMetricGroup()));
      for (String label : List.of("stale", "fresh")) {
        sink.initializeGlobal(1);
        sink.open(0, 1);
        sink.writeRecord(LineSink.encode(new Format.Line(label + "/" + Format.PART, "", "line\n")));
        sink.close();
      }
      sink.finalizeGlobal(1);
    }
    assertThat(folder.resolve("out").toFile().list()).containsExactly("fresh");
    assertThat(folder.toFile().list()).containsExactly("out");
  }
}
