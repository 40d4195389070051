package io.cypherflow.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.values.Errors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PendingOutputTest {
  @TempDir Path folder;

  private PendingOutput output(String name, boolean overwrite) {
    return new PendingOutput(
        Storage.path(folder.resolve(name).toString()),
        overwrite,
        existing -> {
          throw Errors.data("It holds something other than a graph");
        },
        false);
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
    try (PendingOutput output = output("out", overwrite)) {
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
    try (PendingOutput running = output("d", false)) {
      output("e", false).close();
      assertThat(folder.toFile().list())
          .containsExactlyInAnyOrder(detached, running.publication().work().getName());
    }
  }

  @Test
  void whatAKilledRunHadMovedAsideComesBack() throws IOException {
    Path work = folder.resolve(".out.draft-" + UUID.randomUUID());
    for (String name : List.of("lock", "old", "new/out")) {
      write(work.resolve(name), name);
    }
    assertThatThrownBy(() -> output("out", false)).hasMessageContaining("already exists");
    assertThat(folder.resolve("out")).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"store/cypherflow-versions/1.json", "store/data/1-a/b.json", "link/2.json"})
  void nothingIsWrittenAmongAStoresFiles(String name) throws IOException {
    write(folder.resolve("store/cypherflow-versions/1.json"), "manifest");
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("store/cypherflow-versions"));
    assertThatThrownBy(() -> output(name, true))
        .hasMessageContaining("among the files of the store");
    assertThat(folder.resolve("store/cypherflow-versions").toFile().list())
        .containsExactly("1.json");
  }
}
