package io.cypherflow.physical;

import java.util.List;
import java.util.function.Predicate;

/**
 * Recognises plans whose work does not grow with the graph, such as a lookup by key. Running one in
 * the caller's thread takes less time than starting a job on a cluster.
 */
public final class BriefPlans {
  private static final double MAX_ROWS = 50_000;

  private BriefPlans() {}

  /** Takes a test for the scans that only look a few elements up. */
  public static boolean isBrief(Physical node, Predicate<ScanRequest> looksUp) {
    Predicate<Physical> brief = input -> isBrief(input, looksUp);
    if (node instanceof Physical.Pipeline pipeline) {
      return brief.test(pipeline.input())
          && pipeline.stages().stream()
              .allMatch(
                  it ->
                      !(it.caption().rows() > MAX_ROWS)
                          && it.broadcasts().stream()
                              .map(Physical.Broadcast::input)
                              .allMatch(brief));
    } else if (node instanceof Physical.Read read) {
      return looksUp.test(read.scan());
    } else if (node instanceof Physical.Work work) {
      return work.items() == 1;
    } else if (node instanceof Physical.Unit || node instanceof Physical.Given) {
      return true;
    }
    List<Physical> inputs = inputsOf(node);
    return !inputs.isEmpty() && inputs.stream().allMatch(brief);
  }

  /** None for a node that is never brief. */
  private static List<Physical> inputsOf(Physical node) {
    if (node instanceof Physical.Delivery delivery) {
      return List.of(delivery.input());
    } else if (node instanceof Physical.Gather gather) {
      return List.of(gather.input());
    } else if (node instanceof Physical.Branch branch) {
      return List.of(branch.input());
    } else if (node instanceof Physical.Group group) {
      return List.of(group.input().input());
    } else if (node instanceof Physical.ShuffleJoin join) {
      return List.of(join.left().input(), join.right().input());
    }
    return node instanceof Physical.Union union ? union.inputs() : List.of();
  }
}
