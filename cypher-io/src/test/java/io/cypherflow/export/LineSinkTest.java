package io.cypherflow.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.common.functions.util.RuntimeUDFContext;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineSinkTest {
  @TempDir Path folder;

  @Test
  void aNewJobManagerStartsWithoutTheOldOnesParts() throws IOException {
    try (PendingOutput output =
        ExportedFolders.start(Storage.path(folder.resolve("out").toString()), false, true)) {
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
