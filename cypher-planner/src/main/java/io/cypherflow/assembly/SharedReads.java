package io.cypherflow.assembly;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.physical.ScanRequest;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.Plan;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Groups the scans of a plan, so that what several of them need is read once. */
final class SharedReads {
  private final IdentityHashMap<Plan, Rows> reads = new IdentityHashMap<>();

  private record Group(Set<?> parts, Kind kind, List<Plan> scans) {}

  SharedReads(Plan root, ReadCosts source, boolean share, Assembler assembler) {
    IdentityHashMap<Plan, Set<?>> parts = new IdentityHashMap<>();
    List<Plan> scans = new ArrayList<>();
    for (Plan node : root.nodes().toList()) {
      if (node.operator() instanceof Scan scan) {
        parts.put(
            node,
            share
                ? source.parts(scan.kind(), label -> scan.labels().test(scan.kind(), label))
                : Set.of());
        scans.add(node);
      }
    }
    scans.sort(Comparator.comparingInt(scan -> -requireNonNull(parts.get(scan)).size()));
    List<Group> groups = new ArrayList<>();
    for (Plan scan : scans) {
      Set<?> own = requireNonNull(parts.get(scan));
      Kind kind = ((Scan) scan.operator()).kind();
      groups.stream()
          .filter(group -> !own.isEmpty() && group.kind == kind && group.parts.containsAll(own))
          .findFirst()
          .ifPresentOrElse(
              group -> group.scans.add(scan),
              () -> groups.add(new Group(own, kind, new ArrayList<>(List.of(scan)))));
    }
    groups.forEach(group -> add(group.scans, source.isShared(), assembler));
  }

  private void add(List<Plan> scans, boolean mustNotWait, Assembler assembler) {
    List<ScanRequest> requests = new ArrayList<>();
    for (Plan scan : scans) {
      Layout layout = Layout.of(scan.columns());
      requests.add(
          new ScanRequest(
              (Scan) scan.operator(),
              layout,
              assembler.caption(scan, "", layout),
              assembler.lossy));
    }
    int id = scans.size() == 1 && !mustNotWait ? 0 : assembler.newId();
    for (int i = 0; i < scans.size(); i++) {
      Physical read =
          id == 0 ? new Physical.Read(requests.get(i)) : new Physical.SharedRead(id, requests, i);
      reads.put(scans.get(i), new Rows(read, requests.get(i).layout()));
    }
  }

  Rows of(Plan scan) {
    return requireNonNull(reads.get(scan));
  }
}
