package io.cypherflow.source;

import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ItemScanner;
import io.cypherflow.scan.Split;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;

/**
 * Where some elements come from: splits of files, and the rows of a program's data sets.
 *
 * @param flows each is read by as many operators as need it
 */
public record Reading(List<Split> splits, List<Flow> flows) {
  public static final Reading NONE = of(List.of());

  /** Rows, and the elements that each stands for. */
  public record Flow(Branches rows, PerTask<Function<byte[], Split>> elements) {}

  public static Reading of(List<Split> splits) {
    return new Reading(splits, List.of());
  }

  boolean isEmpty() {
    return splits.isEmpty() && flows.isEmpty();
  }

  Chain scan(
      ExecutionEnvironment environment,
      String name,
      Opener<ElementHandler> opener,
      List<DataSet<byte[]>> broadcasts) {
    return scanIf(task -> true, environment, name, opener, broadcasts);
  }

  /** Reads no file in a task that finds no need to. */
  Chain scanIf(
      Opener<Boolean> needed,
      ExecutionEnvironment environment,
      String name,
      Opener<ElementHandler> opener,
      List<DataSet<byte[]>> broadcasts) {
    List<Split> all = splits;
    List<Chain> parts = new ArrayList<>();
    if (flows.isEmpty() || !all.isEmpty()) {
      parts.add(
          Chain.overWork(new WorkItems(environment, all.size()))
              .then(
                  name,
                  task ->
                      needed.open(task)
                          ? new ItemScanner(
                              item -> all.get(WorkItems.number(item)), opener.open(task))
                          : (item, out) -> {},
                  broadcasts,
                  null));
    }
    for (Flow flow : flows) {
      PerTask<Function<byte[], Split>> elements = flow.elements;
      parts.add(
          flow.rows
              .read()
              .then(
                  name,
                  task -> new ItemScanner(elements.create(), opener.open(task)),
                  broadcasts,
                  null));
    }
    return parts.size() == 1
        ? parts.get(0)
        : Chain.over(parts.stream().map(Chain::build).reduce(Flows::union).orElseThrow());
  }
}
