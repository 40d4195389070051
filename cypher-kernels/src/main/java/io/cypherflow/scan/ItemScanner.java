package io.cypherflow.scan;

import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import java.util.function.Function;

/**
 * Scans the elements that each of its rows stands for.
 *
 * @param elements gives them, such as those in the split that a work item names
 */
public record ItemScanner(Function<byte[], Split> elements, ElementHandler handler)
    implements Kernel {
  @Override
  public void handle(byte[] item, Output out) {
    elements.apply(item).read(element -> handler.scan(element, out));
  }

  @Override
  public void finish(Output out) {
    handler.flush(out);
  }
}
