package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.RowBlock;

/** Gives the rows that it collects to a kernel in the same task. */
public final class Feed implements Output {
  private final Kernel kernel;

  @SuppressWarnings("NullAway.Init") // Set before the first row.
  private Output output;

  public Feed(Kernel kernel) {
    this.kernel = kernel;
  }

  /** Sets where the kernel's own rows go. */
  public Feed into(Output next) {
    output = next;
    return this;
  }

  @Override
  public void collect(byte[] row) {
    kernel.handle(row, output);
  }

  @Override
  public void collect(RowBlock rows) {
    kernel.handle(rows, output);
  }

  @Override
  public boolean mayKeep(byte[] ids) {
    return kernel.mayKeep(ids);
  }

  public void finish() {
    kernel.finish(output);
  }

  @Override
  public void collect(Batch rows) {
    kernel.handle(rows, output);
  }

  @Override
  public boolean prefersBatches() {
    return kernel.prefersBatches(output);
  }

  @Override
  public boolean takesAllRows() {
    return !kernel.mayHaveEnough() && output.takesAllRows();
  }
}
