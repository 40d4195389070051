package io.cypherflow.serving;

import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Schema;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.VersionLock;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One state of a shared graph. No one can drop its files while a transaction holds it. */
final class GraphVersion {
  final GraphSource source;
  final @Nullable GraphStatistics statistics;
  final @Nullable Schema schema;

  /** Null unless it is a version of a store. */
  final @Nullable Snapshot snapshot;

  private final @Nullable VersionLock lock;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** Its maker holds it. Takes the statistics that are stored beside the source, if any are. */
  GraphVersion(GraphSource source, @Nullable GraphStatistics stored) {
    this.source = source;
    snapshot = source instanceof StoreGraph store ? store.version() : null;
    statistics = snapshot == null ? stored : null;
    schema = source.schema();
    lock = snapshot == null ? null : VersionLock.on(snapshot);
  }

  GraphVersion hold() {
    holders.incrementAndGet();
    return this;
  }

  void release() {
    if (holders.decrementAndGet() == 0 && lock != null) {
      lock.close();
    }
  }
}
