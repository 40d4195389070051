package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.physical.Layout;

/**
 * A kernel that works on batches. Rows that come one at a time, as from a join, are gathered into
 * those.
 */
public abstract class BatchKernel implements Kernel {
  private final RowGatherer gathered;

  protected BatchKernel(Layout input) {
    gathered = new RowGatherer(input);
  }

  /** The batch is not empty. */
  protected abstract void process(Batch rows, Output out);

  /** Emits what was held back. */
  protected void end(Output out) {}

  @Override
  public boolean prefersBatches(Output out) {
    return true;
  }

  @Override
  public void handle(byte[] row, Output out) {
    if (gathered.add(row)) {
      processGathered(out);
    }
  }

  private void processGathered(Output out) {
    if (gathered.size() > 0) {
      process(gathered.batch(), out);
      gathered.clear();
    }
  }

  @Override
  public final void handle(Batch rows, Output out) {
    processGathered(out);
    if (rows.size() > 0) {
      process(rows, out);
    }
  }

  @Override
  public final void finish(Output out) {
    processGathered(out);
    end(out);
  }
}
