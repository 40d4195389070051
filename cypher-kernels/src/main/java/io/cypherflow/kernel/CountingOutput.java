package io.cypherflow.kernel;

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
}
