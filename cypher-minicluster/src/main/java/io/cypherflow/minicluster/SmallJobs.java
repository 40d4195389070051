package io.cypherflow.minicluster;

import io.cypherflow.CypherException;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.TrialBudget;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.values.Cancellation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.common.operators.CollectionExecutor;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.CollectionInputFormat;
import org.apache.flink.api.java.operators.DataSink;
import org.apache.flink.api.java.operators.DataSource;
import org.apache.flink.api.java.operators.OperatorTranslation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs a dataflow on Flink's collection executor, in the caller's thread. A lookup takes under a
 * millisecond that way, where a job on a cluster takes tens. It leaves the sinks of its environment
 * alone.
 */
public final class SmallJobs {
  public static final ConfigOption<Boolean> IN_CLIENT =
      ConfigOptions.key("cypherflow.small-queries-in-client")
          .booleanType()
          .defaultValue(true)
          .withDescription(
              "Whether a query that seems small is first tried in the client's own thread.");

  /** What a trial may take. The first in a JVM spends most of that loading classes. */
  public static final Duration TIME = Duration.ofSeconds(2);

  private static final long BYTES = 16 << 20;

  private SmallJobs() {}

  /** Gives the rows, or null if they are for a cluster to compute after all. */
  public static @Nullable List<byte[]> attempt(DataSet<byte[]> rows) {
    ExecutionEnvironment environment = rows.getExecutionEnvironment();
    if (environment instanceof CollectionEnvironment
        || !environment.getConfiguration().get(IN_CLIENT)
        || Jobs.isDetached(environment)
        || !readsOnlyKnownSources(rows)) {
      return null;
    }
    // Jobs of one environment may share operators, whose functions this executor does not copy.
    // The environment itself stays locked while a cluster runs a job, and a trial must not wait so
    // long.
    synchronized (environment.getConfig()) {
      return trial(rows);
    }
  }

  private static @Nullable List<byte[]> trial(DataSet<byte[]> rows) {
    return TrialBudget.within(
        BYTES,
        TIME,
        () -> {
          try {
            return execute(rows);
          } catch (Exception | StackOverflowError e) {
            Cancellation.check();
            // A program's own operator may need a real task, so only Cypher's own errors are final.
            Optional<CypherException> own = CypherException.causeOf(e);
            if (own.isPresent()) {
              throw own.get();
            }
            LoggerFactory.getLogger(SmallJobs.class).debug("The job goes to the cluster", e);
            return null;
          }
        });
  }

  /** The same for a dataflow that has nowhere else to run. */
  public static List<byte[]> run(DataSet<byte[]> rows) {
    synchronized (rows.getExecutionEnvironment()) {
      return Jobs.run(() -> execute(rows));
    }
  }

  private static List<byte[]> execute(DataSet<byte[]> rows) throws Exception {
    Kept kept = new Kept();
    Plan plan =
        new OperatorTranslation()
            .translateToPlan(List.of(new DataSink<>(rows, kept, rows.getType())), "Cypherflow");
    new CollectionExecutor(rows.getExecutionEnvironment().getConfig()).execute(plan);
    return kept.rows;
  }

  /** No budget counts what a program's own source reads. */
  private static boolean readsOnlyKnownSources(DataSet<?> rows) {
    Set<DataSet<?>> seen = new HashSet<>();
    for (Deque<DataSet<?>> open = new ArrayDeque<>(List.of(rows)); !open.isEmpty(); ) {
      DataSet<?> next = open.remove();
      if (next instanceof DataSource<?> source
          && !(source instanceof WorkItems)
          && !(source.getInputFormat() instanceof CollectionInputFormat)) {
        return false;
      }
      Flows.inputsOf(next).stream().filter(seen::add).forEach(open::add);
    }
    return true;
  }

  private static final class Kept extends RichOutputFormat<byte[]> {
    private static final long serialVersionUID = 1;
    final List<byte[]> rows = new ArrayList<>();

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) {}

    @Override
    public void writeRecord(byte[] row) {
      rows.add(row);
    }

    @Override
    public void close() {}
  }
}
