package io.cypherflow;

import static java.util.Objects.requireNonNull;

import io.cypherflow.engine.StatementOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.interop.Lineage;
import io.cypherflow.lowering.SuppliedRows;
import io.cypherflow.objects.FromJava;
import io.cypherflow.objects.OwnProcedures;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Type;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.util.InstantiationUtil;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/**
 * How a statement is understood and planned: its parameters, morphisms, statistics, and the
 * functions and procedures that it may call.
 *
 * <p>Options are immutable and may be shared by threads. Each {@code with} method gives a changed
 * copy.
 *
 * <pre>{@code
 * CypherOptions options = CypherOptions.defaults().withParameter("name", "Alice").withMorphisms(ISO, ISO);
 * graph.cypherTable("MATCH (p {name: $name})-->(q) RETURN q.name", options).collect();
 * }</pre>
 */
public final class CypherOptions {
  private static final CypherOptions DEFAULTS = new CypherOptions(StatementOptions.DEFAULTS, null);

  private final StatementOptions settings;

  private final @Nullable Duration timeout;

  private CypherOptions(StatementOptions settings, @Nullable Duration timeout) {
    this.settings = settings;
    this.timeout = timeout;
  }

  /**
   * Gives the options of plain Cypher.
   *
   * @return no parameters, Cypher's own morphisms, the greedy planner, and no loading of files
   */
  public static CypherOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Sets a parameter.
   *
   * @param name its name, without the dollar sign
   * @param value a {@link CypherTable value}, another number, a collection, an array, a record or
   *     an enum constant. A {@code DataSet} of these can only be unwound.
   * @return a copy with that parameter
   * @throws CypherException if Cypher has no type for the value, or would lose digits of it
   */
  public CypherOptions withParameter(String name, @Nullable Object value) {
    return withParameters(Collections.singletonMap(name, value));
  }

  /**
   * Sets several parameters, as {@link #withParameter} does.
   *
   * @param values the values by their names
   * @return a copy with these and the earlier parameters
   * @throws CypherException if Cypher has no type for a value, or would lose digits of it
   */
  public CypherOptions withParameters(Map<String, ?> values) {
    Map<String, @Nullable Object> all = new HashMap<>(settings.parameters());
    values.forEach(
        (name, value) ->
            all.put(
                name,
                value instanceof DataSet<?> items
                    ? FromJava.parameter(name, items)
                    : Decimals.refuse("The parameter $" + name, FromJava.value(value))));
    return with(settings.withParameters(all));
  }

  /**
   * Says whether one element may match several parts of a {@code MATCH}.
   *
   * @param vertices the rule for vertices, which is {@code HOMO} in Cypher
   * @param edges the rule for edges, which is {@code ISO} in Cypher
   * @return a copy with these morphisms
   */
  public CypherOptions withMorphisms(Morphism vertices, Morphism edges) {
    return with(settings.with(new Morphisms(requireNonNull(vertices), requireNonNull(edges))));
  }

  /**
   * Has the planner estimate with these statistics, in place of the graph's own. They may make a
   * query faster, and never change its result.
   *
   * @param statistics those of this graph, or of one like it
   * @return a copy with these statistics
   */
  public CypherOptions withStatistics(Statistics statistics) {
    return with(settings.planner().withStatistics(statistics.model()));
  }

  /**
   * Chooses how joins are ordered.
   *
   * @param kind the planner
   * @return a copy with that planner
   */
  public CypherOptions withPlanner(PlannerKind kind) {
    return with(settings.planner().withKind(requireNonNull(kind)));
  }

  /**
   * Promises that both ends of every edge exist, which saves the joins that check it. If one does
   * not, its edge may match.
   *
   * @return a copy that relies on that promise
   */
  public CypherOptions withVerifiedGraph() {
    return with(settings.planner().withVerifiedGraph());
  }

  /**
   * Fails a query whose paths explode, where it would otherwise run for hours.
   *
   * @param paths the most paths that one task may walk for one pattern of variable length
   * @return a copy with that limit
   * @throws CypherException if the number is below one
   */
  public CypherOptions withPathBudget(long paths) {
    if (paths < 1) {
      throw Errors.argument("The path budget must be 1 or more");
    }
    return with(settings.planner().withPathBudget(paths));
  }

  /**
   * Cancels a statement's jobs once they have taken this long. It holds for the jobs that
   * Cypherflow starts, as in {@code collect()}, and not for your own {@code execute()}.
   *
   * @param limit the time of each such call
   * @return a copy with that timeout
   * @throws CypherException if the time is not positive
   */
  public CypherOptions withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw Errors.argument("The timeout must be more than 0");
    }
    return new CypherOptions(settings, limit);
  }

  /**
   * Rounds a decimal with more digits than a float holds, as {@code --lossy} does. Otherwise a
   * query that reads one fails.
   *
   * @return a copy that rounds
   */
  public CypherOptions withLossyValues() {
    return with(settings.planner().withLossyValues());
  }

  /**
   * Lets {@code LOAD CSV} and {@code LOAD PARQUET} read files.
   *
   * @param folder what {@code file:///} stands for. No URL can leave it, and all tasks must see it.
   * @return a copy that may load from there
   */
  public CypherOptions withImportFolder(String folder) {
    return with(
        settings.with(new ImportFolder(Storage.path(folder), settings.imports().allowsHttp())));
  }

  /**
   * Lets {@code LOAD CSV} and {@code LOAD PARQUET} fetch any {@code http} or {@code https} URL that
   * a statement names.
   *
   * @return a copy that may do so
   */
  public CypherOptions withHttpAllowed() {
    return with(settings.with(new ImportFolder(settings.imports().folder(), true)));
  }

  /**
   * Adds a function of your own.
   *
   * <pre>{@code
   * options.withFunction("text.shout", 1, arguments -> arguments.get(0) + "!");
   * }</pre>
   *
   * @param name what a query calls it, in any letter case. It may have dots.
   * @param arity how many arguments it takes
   * @param function its code, which the tasks run
   * @return a copy with that function
   * @throws IllegalArgumentException if the name is taken
   */
  public CypherOptions withFunction(String name, int arity, CypherFunction function) {
    requireSerializable("The function " + name, function);
    Type[] types = Collections.nCopies(arity, Type.DATA).toArray(new Type[0]);
    return with(
        settings.with(
            ScalarFunction.function(name, types)
                .with(ScalarFunction.Trait.SEES_NULL)
                .as(arguments -> call(name, function, arguments.all()))));
  }

  /**
   * Adds a procedure that the tasks call for each row.
   *
   * @param signature as in {@code text.words(text :: STRING, at = ' ' :: STRING) :: (word ::
   *     STRING)}
   * @param procedure its code
   * @return a copy with that procedure
   * @throws CypherException if the signature is invalid
   * @throws IllegalArgumentException if its name is taken
   */
  public CypherOptions withProcedure(String signature, CypherProcedure procedure) {
    requireSerializable("The procedure " + Parser.signature(signature).name(), procedure);
    return with(settings.with(OwnProcedures.eachRow(Parser.signature(signature), procedure::call)));
  }

  /**
   * Adds a procedure that is a dataflow over the whole graph. Its arguments must be constants.
   *
   * @param signature as in {@code my.labelled(label :: STRING) :: (node :: NODE)}
   * @param procedure what builds the dataflow for each call
   * @return a copy with that procedure
   * @throws CypherException if the signature is invalid
   * @throws IllegalArgumentException if its name is taken, or it has no outputs
   */
  public CypherOptions withGraphProcedure(String signature, GraphProcedure procedure) {
    return with(
        settings.with(
            OwnProcedures.dataflow(
                Parser.signature(signature),
                (graph, arguments) ->
                    procedure.call(
                        GraphFactory.over(
                            graph,
                            Lineage.of(List.of()),
                            GradoopFlinkConfig.createConfig(graph.environment())),
                        arguments))));
  }

  /** Only a cluster would notice, so a test on the collection environment would pass. */
  private static void requireSerializable(String name, Object code) {
    try {
      InstantiationUtil.serializeObject(code);
    } catch (IOException e) {
      throw Errors.argument(
          name
              + " cannot be sent to the tasks, since it holds a "
              + e.getMessage()
              + ", which is not Serializable. Copy what it needs into local variables, or make it static.");
    }
  }

  private static @Nullable Object call(
      String name, CypherFunction function, List<@Nullable Object> arguments) {
    try {
      return Decimals.refuse(
          "The result of " + name + "()", FromJava.value(function.apply(arguments)));
    } catch (CypherException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new CypherException(ErrorKind.ARGUMENT_ERROR, name + "() failed: " + e, null, e);
    }
  }

  private CypherOptions with(Planner.Settings planner) {
    return with(settings.with(planner));
  }

  CypherOptions with(StatementOptions others) {
    return new CypherOptions(others, timeout);
  }

  @Nullable Duration timeout() {
    return timeout;
  }

  StatementOptions settings() {
    return settings;
  }

  /** Where the data sets among its parameters come from. */
  Lineage lineage() {
    return Lineage.of(
        settings.parameters().values().stream()
            .filter(SuppliedRows.class::isInstance)
            .map(rows -> ((SuppliedRows) rows).rows())
            .toList());
  }
}
