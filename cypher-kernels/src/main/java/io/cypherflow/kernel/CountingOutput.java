package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;

/** Counts the rows on their way to an output, and changes nothing else. */
public record CountingOutput(Output output, Runnable counter) implements Output {
  @Override
  public void collect(byte[] row) {
    counter.run();
    output.collect(row);
  }

  @Override
  public boolean mayKeep(byte[] ids) {
    return output.mayKeep(ids);
  }

  @Override
  public void collect(Batch rows) {
    for (int row = 0; row < rows.size(); row++) {
      counter.run();
    }
    output.collect(rows);
  }

  @Override
  public boolean prefersBatches() {
    return output.prefersBatches();
  }

  @Override
  public boolean takesAllRows() {
    return output.takesAllRows();
  }
}
