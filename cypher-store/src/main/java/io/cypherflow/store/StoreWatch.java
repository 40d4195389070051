package io.cypherflow.store;

import io.cypherflow.files.Storage;
import org.apache.flink.core.fs.Path;

/** Tells whether a store may have a new version, without listing the thousands that it can have. */
public final class StoreWatch {
  private long confirmed = -1;
  private long seen;

  /** The next version may have been dropped already, but then the folder's time has changed. */
  public boolean mayBeOutdated(Snapshot known) {
    Path manifests = StoreVersion.manifests(known.version().store());
    if (!Storage.isLocal(manifests)) {
      return true;
    }
    seen = Storage.local(manifests).toFile().lastModified();
    return seen != confirmed || known.version().next().exists();
  }

  /** Says that the caller has looked at the store since it last asked. */
  public void confirm() {
    confirmed = seen;
  }
}
