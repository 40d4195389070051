package io.cypherflow.files;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.EmbeddingType;
import io.cypherflow.flow.PerTask;
import io.cypherflow.scan.ScanRequest;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.io.DefaultInputSplitAssigner;
import org.apache.flink.api.common.io.RichInputFormat;
import org.apache.flink.api.common.io.statistics.BaseStatistics;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.io.InputSplit;
import org.apache.flink.core.io.InputSplitAssigner;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/** Reads files line by line, in ranges that tasks take as they become free. */
public final class LineFormat<T> extends RichInputFormat<T, LineFormat.Range> {
  private static final long serialVersionUID = 1;
  private static final long MIN_RANGE = 1 << 20;
  private static final long MAX_RANGE = 64 << 20;

  /** Turns the line under a cursor into any number of records. */
  interface Decoder<T> {
    void decode(LineCursor line, Consumer<T> out);
  }

  /** A part of one of the format's files. */
  public record Range(int number, int file, long from, long to) implements InputSplit {
    @Override
    public int getSplitNumber() {
      return number;
    }
  }

  private final List<DataFile> files;
  private final PerTask<Decoder<T>> decoders;
  private transient @Nullable Decoder<T> decoder;
  private transient @Nullable LineReader reader;
  private transient LineCursor cursor;
  private transient ArrayDeque<T> ready;

  private LineFormat(List<DataFile> files, PerTask<Decoder<T>> decoders) {
    this.files = files;
    this.decoders = decoders;
  }

  /** The rows that a scan wants from the files. */
  public static DataSet<byte[]> scan(
      ExecutionEnvironment environment, List<DataFile> files, ScanRequest request) {
    return environment
        .createInput(new LineFormat<byte[]>(files, () -> request.open()::scan), EmbeddingType.ROWS)
        .name(request.name());
  }

  /** The files' elements as Gradoop's objects. */
  public static <E extends EPGMElement> DataSet<E> elements(
      ExecutionEnvironment environment, List<DataFile> files, Class<E> type) {
    return environment
        .createInput(
            new LineFormat<E>(files, () -> (line, out) -> out.accept(type.cast(line.toEpgm()))),
            TypeInformation.of(type))
        .name("Read " + type.getSimpleName());
  }

  @Override
  public Range[] createInputSplits(int tasks) {
    long total = files.stream().mapToLong(DataFile::length).sum();
    long size = Math.max(MIN_RANGE, Math.min(MAX_RANGE, total / (4L * Math.max(1, tasks))));
    List<Range> ranges = new ArrayList<>();
    for (int file = 0; file < files.size(); file++) {
      for (long from = 0; from < files.get(file).length(); from += size) {
        ranges.add(new Range(ranges.size(), file, from, from + size));
      }
    }
    return ranges.toArray(new Range[0]);
  }

  @Override
  public InputSplitAssigner getInputSplitAssigner(Range[] ranges) {
    return new DefaultInputSplitAssigner(ranges);
  }

  @Override
  public void open(Range range) {
    DataFile file = files.get(range.file());
    decoder = decoder == null ? decoders.create() : decoder;
    cursor = file.cursor().create();
    ready = new ArrayDeque<>();
    reader = Storage.reading(file.path(), () -> new LineReader(file, range.from(), range.to()));
  }

  @Override
  public boolean reachedEnd() throws IOException {
    Consumer<T> out = ready::add;
    while (ready.isEmpty() && requireNonNull(reader).next(cursor)) {
      requireNonNull(decoder).decode(cursor, out);
    }
    return ready.isEmpty();
  }

  @Override
  public T nextRecord(T reuse) {
    return ready.remove();
  }

  @Override
  public void close() throws IOException {
    if (reader != null) {
      reader.close();
    }
  }

  @Override
  public void configure(Configuration parameters) {}

  /** The planner has chosen every strategy, so Flink's optimizer needs no sizes. */
  @Override
  public @Nullable BaseStatistics getStatistics(BaseStatistics cached) {
    return null;
  }
}
