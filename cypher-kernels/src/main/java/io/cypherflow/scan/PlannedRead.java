package io.cypherflow.scan;

import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.CountingOutput;
import io.cypherflow.kernel.Feed;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.physical.Restriction;
import io.cypherflow.physical.ScanRequest;
import io.cypherflow.query.Expressions;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One read for one or more scans of a plan.
 *
 * @param shared whether it gives {@link BlockPacker blocks}, tagged with each scan's index, instead
 *     of the rows of its only scan
 * @param counted whether each scan's rows are counted
 */
public record PlannedRead(List<ScanRequest> scans, boolean shared, boolean counted)
    implements ElementPass {
  @Override
  public Kind kind() {
    return scans.get(0).kind();
  }

  @Override
  public String name() {
    return scans.get(0).caption().text()
        + (scans.size() > 1 ? " and " + (scans.size() - 1) + " more" : "");
  }

  @Override
  public boolean accepts(String label) {
    return scans.stream().anyMatch(scan -> scan.accepts(label));
  }

  @Override
  public boolean acceptsEnds(String source, String target) {
    return scans.stream().anyMatch(scan -> scan.acceptsEnds(source, target));
  }

  @Override
  public boolean acceptsDangling() {
    return false;
  }

  @Override
  public ElementHandler open(Task task) {
    ElementHandler[] scanners =
        scans.stream().map(scan -> scanner(scan, task)).toArray(ElementHandler[]::new);
    return shared ? new Fan(scanners) : scanners[0];
  }

  @Override
  public boolean acceptsValues(Function<String, @Nullable ValueRange> ranges) {
    return scans.stream()
        .map(ScanRequest::scan)
        .anyMatch(
            scan ->
                Expressions.conjuncts(scan.predicate()).stream()
                    .flatMap(conjunct -> Restriction.of(conjunct, scan.element()).stream())
                    .allMatch(
                        restriction -> {
                          ValueRange range = ranges.apply(restriction.key());
                          return range == null || range.admits(restriction);
                        }));
  }

  private ElementHandler scanner(ScanRequest scan, Task task) {
    Scanner scanner = new Scanner(scan);
    if (!counted) {
      return scanner;
    }
    Runnable counter = task.counter(scan.caption().counter());
    return (element, out) -> scanner.scan(element, new CountingOutput(out, counter));
  }

  private static final class Fan implements ElementHandler {
    private final ElementHandler[] scanners;
    private final Feed[] packers;

    Fan(ElementHandler[] scanners) {
      this.scanners = scanners;
      packers = new Feed[scanners.length];
      Arrays.setAll(packers, i -> new Feed(new BlockPacker(i)));
    }

    @Override
    public void scan(ElementCursor element, Output out) {
      for (int i = 0; i < scanners.length; i++) {
        scanners[i].scan(element, packers[i].into(out));
      }
    }

    @Override
    public void flush(Output out) {
      for (Feed packer : packers) {
        packer.into(out).finish();
      }
    }
  }
}
