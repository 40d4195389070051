package io.cypherflow.algorithms;

import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.lowering.Iterations;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.source.FlinkGraph;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.flink.api.java.DataSet;

/**
 * Runs programs as bulk iterations. A round is one co-group by shard, of the last round's blocks
 * with the arcs. Flink sorts the arcs once, and spills both sides. Only one shard's vertices are on
 * a task's heap at a time.
 */
final class ShardRounds {
  private static final long BYTES_PER_SHARD = 16 << 20;
  private static final int FEWEST_SHARDS = 16;
  private static final int MOST_SHARDS = 1024;
  private static final int SHARDS_FOR_UNKNOWN_SIZE = 256;

  /** What is done with the blocks of one shard. */
  interface Step extends Serializable {
    void take(ShardReader inbox, ShardWriter outbox);
  }

  private ShardRounds() {}

  /** Not by the parallelism, on which no result may depend. */
  static int shardsOf(FlinkGraph graph) {
    return graph.bytes() == Long.MAX_VALUE
        ? SHARDS_FOR_UNKNOWN_SIZE
        : (int) Math.max(FEWEST_SHARDS, Math.min(MOST_SHARDS, graph.bytes() / BYTES_PER_SHARD));
  }

  static ProcedureFlow of(Sharding sharding, ShardProgram.Reporting program) {
    return (graph, calls) -> {
      int shards = shardsOf(graph);
      return report(
          withArcs(sharding.blocks(graph, shards), shards, sharding.procedure(), program),
          shards,
          program);
    };
  }

  static DataSet<byte[]> step(DataSet<byte[]> blocks, int shards, String name, Step step) {
    return Flows.group(
        blocks,
        ShuffleWriter.ADDRESS,
        name,
        () -> (group, out) -> take(group, List.of(), new ShardWriter(shards, out), step));
  }

  static DataSet<byte[]> withArcs(
      DataSet<byte[]> blocks, int shards, String name, ShardProgram program) {
    DataSet<byte[]> arcs = only(blocks, true);
    Step round = roundOf(program);
    return Iterations.run(
        only(blocks, false),
        arcs,
        Integer.MAX_VALUE,
        name,
        Channel.GO_ON::holds,
        last ->
            Flows.coGroup(
                last,
                ShuffleWriter.ADDRESS,
                arcs,
                ShuffleWriter.ADDRESS,
                name,
                () -> (sent, own, out) -> take(sent, own, new ShardWriter(shards, out), round)));
  }

  static DataSet<byte[]> withoutArcs(
      DataSet<byte[]> blocks, int shards, String name, ShardProgram program) {
    return Iterations.run(
        blocks,
        null,
        Integer.MAX_VALUE,
        name,
        Channel.GO_ON::holds,
        last -> step(last, shards, name, roundOf(program)));
  }

  static DataSet<byte[]> report(
      DataSet<byte[]> blocks, int shards, ShardProgram.Reporting program) {
    return Flows.group(
        blocks,
        ShuffleWriter.ADDRESS,
        "Report",
        () ->
            (group, out) ->
                take(
                    group,
                    List.of(),
                    new ShardWriter(shards, out),
                    (inbox, outbox) -> {
                      Shard shard = Shard.open(inbox, outbox);
                      if (shard != null) {
                        program.report(shard, out);
                      }
                    }));
  }

  /** Gives a row for each vertex of a shard: the vertex, and then its values. */
  static void reportEach(Shard shard, Output out, IntFunction<List<?>> values) {
    byte[] call = ProcedureFlow.onlyCall();
    for (int index = 0; index < shard.size(); index++) {
      List<Object> row = new ArrayList<>(values.apply(index));
      row.add(0, shard.vertex(index));
      out.collect(ProcedureFlow.row(call, row));
    }
  }

  private static DataSet<byte[]> only(DataSet<byte[]> blocks, boolean arcs) {
    return Flows.flatMap(
        blocks,
        arcs ? "Arcs" : "Vertices",
        () ->
            (block, out) -> {
              if (Channel.ARCS.holds(block) == arcs) {
                out.collect(block);
              }
            });
  }

  private static Step roundOf(ShardProgram program) {
    return (inbox, outbox) -> {
      Shard shard = Shard.open(inbox, outbox);
      if (shard != null) {
        shard.meetIn(shard.round() + 1);
        if (program.round(shard)) {
          shard.toItself(Channel.GO_ON);
        }
      }
    };
  }

  private static void take(
      Iterable<byte[]> sent, Iterable<byte[]> arcs, ShardWriter outbox, Step step) {
    try (ShardReader inbox = new ShardReader()) {
      inbox.addAll(sent);
      inbox.addAll(arcs);
      step.take(inbox, outbox);
      outbox.flush();
    }
  }
}
