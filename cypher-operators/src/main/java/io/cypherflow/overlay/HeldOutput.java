package io.cypherflow.overlay;

import io.cypherflow.change.Product;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.lowering.StepOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.java.ExecutionEnvironment;

/** What a step has given, as blocks in the client's memory. */
public record HeldOutput(List<byte[]> blocks) implements StepOutput {
  public static HeldOutput ofRows(List<byte[]> rows) {
    List<byte[]> blocks = new ArrayList<>();
    BlockPacker packer = new BlockPacker(Product.ROWS.tag());
    rows.forEach(row -> packer.handle(row, blocks::add));
    packer.finish(blocks::add);
    return new HeldOutput(blocks);
  }

  private List<byte[]> blocksOf(Product product) {
    return blocks.stream().filter(block -> BlockPacker.tagOf(block) == product.tag()).toList();
  }

  @Override
  public Chain read(ExecutionEnvironment environment, Product product) {
    return Chain.over(Flows.of(environment, blocksOf(product)))
        .then("Unpack", task -> (block, out) -> out.collect(BlockPacker.rowsOf(block)));
  }

  public long bytes(Product product) {
    return blocksOf(product).stream().mapToLong(block -> block.length).sum();
  }

  public void forEach(Product product, Consumer<byte[]> consumer) {
    blocksOf(product).forEach(block -> BlockPacker.rowsOf(block).forEach(consumer));
  }
}
