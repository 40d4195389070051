package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.build.Inventory;
import io.cypherflow.files.Publication;
import io.cypherflow.flow.Restarts;
import io.cypherflow.values.Constraint;
import java.util.List;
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
  private final ElementId graph;
  private final List<Constraint> constraints;
  private final @Nullable Revision revision;
  private final @Nullable Publication replacement;

  StoreSink(
      StoreDraft draft,
      ElementId graph,
      List<Constraint> constraints,
      @Nullable Revision revision,
      @Nullable Publication replacement) {
    this.constraints = constraints;
    this.revision = revision;
    this.draft = draft;
    this.graph = graph;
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
    Inventory all = Inventory.read(row, 0);
    Manifest manifest =
        new Manifest(
            draft.snapshot().folder(),
            graph,
            all.catalog(),
            all.headTables(),
            all.danglingTables(),
            all.warnings(),
            all.ignoresKeyCase(),
            constraints,
            all.statistics());
    Restarts.guard(
        () ->
            draft.writeManifest(
                revision == null ? manifest : revision.complete(manifest, all.patched())));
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
