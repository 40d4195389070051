package io.cypherflow.chunk;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.SimulatedObjectStore;
import io.cypherflow.files.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenFilesTest {
  @Test
  void theCopiesOfRemoteFilesAreBoundedInBytes() throws IOException {
    SimulatedObjectStore bucket = new SimulatedObjectStore();
    OpenFiles<String> files = new OpenFiles<>(100, 250);
    List<String> opened = new ArrayList<>();
    for (String name : List.of("a", "b", "c")) {
      Storage.write(bucket.path(name), new byte[100]);
    }

    for (String name : List.of("a", "b", "a", "c", "a", "b")) {
      files.get(
          bucket.path(name),
          100,
          () -> {
            opened.add(name);
            return name;
          });
    }

    assertThat(opened).containsExactly("a", "b", "c", "b");
  }
}
