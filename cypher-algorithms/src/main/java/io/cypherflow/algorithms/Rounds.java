package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.lowering.Iterations;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.ByteSink;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs an algorithm as a bulk iteration, with a {@link Worker} in each task. Flink keeps a function
 * from one round to the next, so the workers live in it. A job that fails starts over.
 */
record Rounds(Projection projection, Algorithm algorithm) implements ProcedureFlow {
  @Override
  public Chain run(FlinkGraph graph, DataSet<byte[]> calls) {
    int workers = Math.max(1, graph.environment().getParallelism());
    projection.requireNames(graph.schema());
    StoreAccess store = graph.store();
    DataSet<byte[]> start =
        Flows.of(graph.environment(), toAll(Channel.START, workers, new byte[0]))
            .union(
                Flows.flatMap(
                    calls,
                    "Send the calls",
                    () ->
                        (call, out) ->
                            toAll(Channel.CALLS, workers, new ByteSink().writeSized(call).toArray())
                                .forEach(out::collect)));
    Residents residents = new Residents(this, store, workers);
    DataSet<byte[]> last =
        Iterations.run(
            store != null
                ? start
                : start.union(
                    ProjectionScan.of(projection, graph, workers, algorithm.namesEdges())),
            null,
            Integer.MAX_VALUE,
            projection.procedure(),
            Channel.TICK::holds,
            blocks -> Flows.eachTask(blocks, workers, projection.procedure(), task -> residents));
    return Chain.over(last)
        .then("Report", task -> (block, out) -> out.collect(ShuffleWriter.rowsOf(block)));
  }

  private static List<byte[]> toAll(Channel channel, int workers, byte[] content) {
    return IntStream.range(0, workers)
        .mapToObj(worker -> ShuffleWriter.single(channel.tag(), worker, content))
        .toList();
  }

  private Algorithm.@Nullable Step start(Worker worker, @Nullable StoreAccess store) {
    worker.inbox().read(Channel.CALLS, message -> worker.calls.add(message.readSized()));
    worker.calls.sort(Arrays::compare);
    if (worker.calls.isEmpty()) {
      return null;
    } else if (store != null) {
      Topology graph = new StoredTopology(store.create(), projection, algorithm.namesEdges());
      worker.deal(graph.size());
      return algorithm.start(worker, graph);
    }
    ScannedTopology graph = new ScannedTopology(worker, projection, algorithm);
    return () -> algorithm.start(worker, graph.withEdges());
  }

  /** The workers of one task. Only the collection executor has more than one. */
  private static final class Residents implements GroupKernel, Serializable {
    private static final long serialVersionUID = 1;
    private final Rounds rounds;
    private final @Nullable StoreAccess store;
    private final int workers;
    private transient @Nullable Map<Integer, Running> running;

    private record Running(Worker worker, Algorithm.Step next) {}

    Residents(Rounds rounds, @Nullable StoreAccess store, int workers) {
      this.rounds = rounds;
      this.store = store;
      this.workers = workers;
    }

    @Override
    public void handle(Iterable<byte[]> blocks, Output out) {
      Map<Integer, Running> all = running != null ? running : new HashMap<>();
      running = all;
      Map<Integer, Inbox> inboxes = new HashMap<>();
      for (byte[] block : blocks) {
        if (Channel.RESULTS.holds(block)) {
          out.collect(block);
        } else {
          inboxes
              .computeIfAbsent(new ByteSource(block, 1).readInt(), unused -> new Inbox())
              .add(block);
        }
      }
      inboxes.forEach(
          (number, inbox) -> {
            Running now =
                inbox.has(Channel.START) ? begin(number) : requireNonNull(all.remove(number));
            Algorithm.Step next = null;
            try {
              next = now.worker.run(now.next, inbox, out);
            } finally {
              if (next == null) {
                now.worker.memory.release();
              } else {
                all.put(number, new Running(now.worker, next));
              }
            }
          });
    }

    private Running begin(int number) {
      Worker worker = new Worker(number, workers);
      return new Running(worker, () -> rounds.start(worker, store));
    }
  }
}
