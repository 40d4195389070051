package io.cypherflow.store;

import io.cypherflow.build.Inventory;
import io.cypherflow.files.Publication;
import io.cypherflow.flow.Restarts;
import org.apache.flink.api.common.io.FinalizeOnMaster;
import org.apache.flink.api.common.io.InitializeOnMaster;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Turns the inventory into a manifest, and has the job manager publish that once the whole job has
 * succeeded.
 */
final class StoreSink extends RichOutputFormat<byte[]>
    implements InitializeOnMaster, FinalizeOnMaster {
  private static final long serialVersionUID = 1;

  private final StoreDraft draft;
  private final StoreDraft.Outline outline;
  private final @Nullable Publication replacement;

  StoreSink(StoreDraft draft, StoreDraft.Outline outline, @Nullable Publication replacement) {
    this.draft = draft;
    this.outline = outline;
    this.replacement = replacement;
  }

  @Override
  public void configure(Configuration parameters) {}

  @Override
  public void initializeGlobal(int tasks) {
    Restarts.guard(draft::start);
  }

  @Override
  public void open(int task, int tasks) {}

  @Override
  public void writeRecord(byte[] row) {
    Restarts.guard(() -> draft.writeManifest(Inventory.read(row, 0), outline));
  }

  @Override
  public void close() {}

  @Override
  public void finalizeGlobal(int tasks) {
    Restarts.guard(
        () -> {
          draft.publish();
          if (replacement != null) {
            replacement.publishAndClear();
          }
        });
  }
}
