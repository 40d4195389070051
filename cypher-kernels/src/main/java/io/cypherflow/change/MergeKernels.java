package io.cypherflow.change;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.cypherflow.Element;
import io.cypherflow.aggregate.SortedShuffle;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.query.Slot;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.table.HeldRows;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Seeds;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The kernels of {@code MERGE}. The matches of a key meet the rows that have it, and come first. If
 * there are none, the first row creates one, which the others then match.
 */
public final class MergeKernels {
  private static final int MATCH = 0;
  private static final int ROW = 1;

  private MergeKernels() {}

  public static Kernel rowSender(WriteStep.Merge step, int tasks) {
    SlotRow current = new SlotRow(step.create().input());
    RowWriter key = current.inputs.keyWriter(List.of(), step.keys());
    SortedShuffle messages = new SortedShuffle(tasks);
    return messages.sender(
        (row, out) -> {
          current.set(row);
          messages.to(key.write()).writeByte(ROW).write(current.serial());
          messages.content().writeByte(ROW).writeSized(row);
          messages.send(out);
        });
  }

  public static Kernel matchSender(WriteStep.Merge step, int tasks) {
    return matchSender(step, step.matches(), inputs -> () -> MATCH, tasks);
  }

  /** Sends the ids of the pattern's new elements in each row of a slot, behind a tag. */
  static Kernel matchSender(
      WriteStep.Merge step, Slot slot, Function<Inputs, IntSupplier> tagging, int tasks) {
    SlotRow current = new SlotRow(slot);
    IntSupplier tag = tagging.apply(current.inputs);
    RowWriter key = current.inputs.keyWriter(List.of(), step.keys());
    List<Evaluator> elements =
        step.create().creations().stream().map(it -> current.inputs.compile(it.element())).toList();
    SortedShuffle messages = new SortedShuffle(tasks);
    ByteSink ids = new ByteSink();
    return messages.sender(
        (row, out) -> {
          current.set(row);
          ids.clear();
          elements.forEach(
              element -> ids.writeId(((Element) requireNonNull(element.evaluate())).id()));
          messages.to(key.write()).writeByte(MATCH).write(ids.toArray());
          messages.content().writeByte(tag.getAsInt()).writeSized(ids.toArray());
          messages.send(out);
        });
  }

  /** Takes the graphs that new elements are to be in. */
  public static Kernel receiver(
      WriteStep.Merge step, byte[] graphs, KeySpelling keys, int maxOnHeap) {
    Merging merging = new Merging(step, graphs, keys, maxOnHeap);
    return SortedShuffle.receiver(merging.writer, merging);
  }

  private static final class Merging implements SortedShuffle.Reader {
    private final int maxOnHeap;

    private final StepWriter writer = new StepWriter();
    private final long seed;
    private final byte[] graphs;
    private final SlotRow current;
    private final Creator creator;
    private final Cell created;
    private final Cell first;
    private final UnaryOperator<byte[]> rows;
    private final List<byte[]> matches = new ArrayList<>();
    private @Nullable HeldRows moreMatches;

    Merging(WriteStep.Merge step, byte[] graphs, KeySpelling keys, int maxOnHeap) {
      this.maxOnHeap = maxOnHeap;
      this.seed = step.create().seed();
      this.graphs = graphs;
      current = new SlotRow(step.create().input());
      creator = new Creator(step.create().creations(), current.inputs, Creator.Purpose.MERGE, keys);
      created = current.inputs.addCell(step.created());
      first = current.inputs.addCell(step.first());
      rows = current.writer(step.output());
    }

    @Override
    public void read(Iterator<ByteSource> contents, Output out) {
      matches.clear();
      moreMatches = null;
      while (contents.hasNext()) {
        ByteSource content = contents.next();
        if (content.readByte() == MATCH) {
          addMatch(content.readSized());
        } else {
          current.set(content.readSized());
          merge(out);
        }
      }
    }

    private void addMatch(byte[] ids) {
      if (matches.size() < maxOnHeap) {
        matches.add(ids);
      } else {
        moreMatches = requireNonNullElseGet(moreMatches, HeldRows::new);
        moreMatches.add(ids);
      }
    }

    private void merge(Output out) {
      Cancellation.check();
      created.set(matches.isEmpty());
      if (matches.isEmpty()) {
        ByteSink ids = new ByteSink();
        creator.create(
            Seeds.id(seed, current.serial()),
            graphs,
            image -> {
              ids.writeId(image.id());
              writer.addNew(image, out);
            });
        matches.add(ids.toArray());
      }
      first.set(true);
      matches.forEach(ids -> pair(ids, out));
      if (moreMatches != null) {
        moreMatches.forEach(ids -> pair(ids, out));
      }
    }

    private void pair(byte[] ids, Output out) {
      creator.bind(ids);
      byte[] serial =
          matches.size() == 1 && moreMatches == null
              ? current.serial()
              : new ByteSink().write(current.serial()).write(ids).toArray();
      writer.handle(rows.apply(serial), out);
      first.set(false);
    }
  }
}
