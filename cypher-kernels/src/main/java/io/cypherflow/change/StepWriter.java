package io.cypherflow.change;

import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.List;

/** Packs what one task of a step gives into blocks, each tagged with its {@link Product}. */
public final class StepWriter implements Kernel {
  final ChangeSummary summary = new ChangeSummary();
  private final BlockPacker rows = new BlockPacker(Product.ROWS.tag());
  private final BlockPacker vertices = new BlockPacker(Product.VERTICES.tag());
  private final BlockPacker edges = new BlockPacker(Product.EDGES.tag());
  private final ByteSink buffer = new ByteSink();

  /** Takes a row of the step's slot. */
  @Override
  public void handle(byte[] row, Output out) {
    summary.add(ChangeSummary.Count.ROWS, 1);
    rows.handle(row, out);
  }

  void add(ElementImage image, Output out) {
    summary.touch(image.kind(), image.label());
    (image.kind() == Kind.VERTEX ? vertices : edges)
        .handle(image.write(buffer.clear()).toArray(), out);
  }

  void addNew(ElementImage image, Output out) {
    summary.touch(image.kind(), image.label()).addAll(image.properties().keySet());
    summary.add(image, ChangeSummary.Count.PROPERTIES_SET, image.properties().size());
    summary.add(
        image,
        image.kind() == Kind.VERTEX
            ? ChangeSummary.Count.VERTICES_CREATED
            : ChangeSummary.Count.EDGES_CREATED,
        1);
    if (image.kind() == Kind.VERTEX && !image.label().isEmpty()) {
      summary.add(
          ChangeSummary.Count.LABELS_ADDED,
          1 + image.label().chars().filter(c -> c == ':').count());
    }
    add(image, out);
  }

  @Override
  public void finish(Output out) {
    BlockPacker last = new BlockPacker(Product.SUMMARY.tag());
    last.handle(summary.toBytes(), out);
    List.of(rows, vertices, edges, last).forEach(packer -> packer.finish(out));
  }
}
