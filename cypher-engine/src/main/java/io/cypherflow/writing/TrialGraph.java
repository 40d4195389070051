package io.cypherflow.writing;

import io.cypherflow.ElementId;
import io.cypherflow.physical.BriefPlans;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.scan.PlannedRead;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreSubset;
import io.cypherflow.values.Kind;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The graph as a step reads it while it is tried in the client's thread. That will do if the whole
 * graph is small, or if the step's scans can look up the few elements that they want.
 *
 * @param keys the elements in the step's input rows
 * @param isSmall whether the client may scan all of it
 */
record TrialGraph(
    GraphState state, ExecutionEnvironment environment, KeyPushdown keys, boolean isSmall) {

  static boolean canLookUp(GraphState state) {
    return state.source() instanceof StoreGraph && state.layers().isEmpty();
  }

  /** For a read. Ask {@link #isBrief} about its plan. */
  FlinkGraph forReading() {
    return canLookUp(state)
        ? lookingUp(
            wanted ->
                wanted instanceof PlannedRead read && read.scans().size() == 1
                    ? keys.wantedBy(read.scans().get(0))
                    : null)
        : whole();
  }

  boolean isBrief(TablePlan table) {
    return isSmall
        || BriefPlans.isBrief(
            table.root(), scan -> canLookUp(state) && keys.wantedBy(scan) != null);
  }

  /** Only the elements that an edit can change. Null if not all can be looked up. */
  @Nullable FlinkGraph targets() {
    return canLookUp(state) && keys.targets(Kind.EDGE) != null
        ? lookingUp(wanted -> keys.targets(wanted.kind()))
        : null;
  }

  FlinkGraph whole() {
    return state.graph(environment);
  }

  private FlinkGraph lookingUp(Function<Selection, @Nullable Set<ElementId>> ids) {
    StoreGraph store = (StoreGraph) state.source();
    return state
        .graph(environment)
        .over(new SplitGraph(environment, StoreSubset.lookingUp(store, ids, keys.ends)));
  }
}
