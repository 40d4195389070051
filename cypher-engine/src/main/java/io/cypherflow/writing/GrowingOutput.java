package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.change.Product;
import io.cypherflow.embedding.RowFile;
import io.cypherflow.files.Storage;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.HeldOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of a slot that batches add to. They go to a file once they are many. */
final class GrowingOutput implements AutoCloseable {
  private final StepJobs jobs;
  private final BlockPacker packer = new BlockPacker(Product.ROWS.tag());
  private final List<byte[]> blocks = new ArrayList<>();
  private @Nullable SpooledOutput spool;
  private RowFile.@Nullable Writer file;
  private long bytes;
  private long size;

  GrowingOutput(StepJobs jobs) {
    this.jobs = jobs;
  }

  /** Visits the rows that a step's job has left. */
  static void forEachRow(StepOutput output, Consumer<byte[]> visitor) {
    if (output instanceof SpooledOutput files) {
      for (int task = 0; task < files.tasks(); task++) {
        files.forEachBlock(Product.ROWS, task, block -> BlockPacker.rowsOf(block).forEach(visitor));
      }
    } else {
      ((HeldOutput) output).forEach(Product.ROWS, visitor);
    }
  }

  void add(byte[] row) {
    size++;
    packer.handle(row, this::addBlock);
  }

  private void addBlock(byte[] block) {
    blocks.add(block);
    bytes += block.length;
    if (bytes > jobs.limits().heldBytes() && jobs.hasFolder()) {
      SpooledOutput files = spool != null ? spool : new SpooledOutput(jobs.newPath(), 1);
      spool = files;
      Storage.change(
          files.folder(),
          () -> {
            RowFile.Writer out =
                file != null
                    ? file
                    : new RowFile.Writer(Storage.createScratch(files.file(Product.ROWS, 0)));
            file = out;
            for (byte[] held : blocks) {
              out.write(held);
            }
          });
      blocks.clear();
    }
  }

  long size() {
    return size;
  }

  /** Call it once it is closed. */
  StepOutput output() {
    return spool != null ? spool : new HeldOutput(blocks);
  }

  @Override
  public void close() {
    packer.finish(this::addBlock);
    if (file != null) {
      Storage.change(requireNonNull(spool).folder(), file::close);
    }
  }
}
