package io.cypherflow.writing;

import io.cypherflow.change.Product;
import io.cypherflow.embedding.RowFile;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;

/**
 * What a step has given, in a file for each product and task. The client and all tasks must see the
 * folder.
 */
record SpooledOutput(Path folder, int tasks) implements StepOutput, Serializable {
  void write(DataSet<byte[]> blocks) {
    blocks.output(new Sink(this)).name("Spool the step").setParallelism(tasks);
  }

  Path file(Product product, int task) {
    return Storage.child(folder, product + "-" + task);
  }

  long bytes(Product... products) {
    return Arrays.stream(products)
        .flatMapToLong(
            product ->
                IntStream.range(0, tasks)
                    .mapToLong(task -> Storage.status(file(product, task)).getLen()))
        .sum();
  }

  @Override
  public Chain read(ExecutionEnvironment environment, Product product) {
    return Chain.overWork(new WorkItems(environment, tasks))
        .then(
            "Read the spool",
            task ->
                (item, out) ->
                    forEachBlock(
                        product,
                        WorkItems.number(item),
                        block -> out.collect(BlockPacker.rowsOf(block))));
  }

  /** Brings some products to the client. */
  HeldOutput load(Product... products) {
    List<byte[]> blocks = new ArrayList<>();
    for (Product product : products) {
      IntStream.range(0, tasks).forEach(task -> forEachBlock(product, task, blocks::add));
    }
    return new HeldOutput(blocks);
  }

  void forEachBlock(Product product, int task, Consumer<byte[]> consumer) {
    try (RowFile.Reader in = new RowFile.Reader(Storage.open(file(product, task)))) {
      in.forEach(consumer);
    } catch (IOException e) {
      throw Errors.data(
          "Cannot read the changes in " + Storage.name(folder) + ", which all machines must share",
          e);
    }
  }

  void dropRows() {
    IntStream.range(0, tasks).forEach(task -> Storage.delete(file(Product.ROWS, task)));
  }

  /** Writes each block to the file of its product. A new attempt starts over. */
  private static final class Sink extends RichOutputFormat<byte[]> {
    private static final long serialVersionUID = 1;

    private final SpooledOutput output;
    private final List<RowFile.Writer> files = new ArrayList<>();

    Sink(SpooledOutput output) {
      this.output = output;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) throws IOException {
      for (Product product : Product.values()) {
        files.add(
            product.tag(), new RowFile.Writer(Storage.createScratch(output.file(product, task))));
      }
    }

    @Override
    public void writeRecord(byte[] block) throws IOException {
      files.get(BlockPacker.tagOf(block)).write(block);
    }

    @Override
    public void close() throws IOException {
      while (!files.isEmpty()) {
        files.remove(0).close();
      }
    }
  }
}
