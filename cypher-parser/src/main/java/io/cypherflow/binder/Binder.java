package io.cypherflow.binder;

import io.cypherflow.functions.Functions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.QueryText;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a statement and gives the query that the planner takes. */
public final class Binder {
  /** What a statement is for, which decides how it may end and whether it may write. */
  public enum Purpose {
    /** It must end with {@code RETURN}. */
    TABLE,
    /** A missing {@code RETURN} means {@code RETURN *}. */
    GRAPHS,
    /** Like {@link #GRAPHS}, and it runs on each graph of a collection. */
    EACH_GRAPH,
    /** It may write, and then need not return anything. */
    UPDATE,
    /** Like {@link #UPDATE}, and it may end with any clause. */
    SCRIPT
  }

  /**
   * What a statement's meaning depends on, besides its text.
   *
   * @param loaders null if it may load no file
   * @param constraints those of the graph, for {@code SHOW CONSTRAINTS}
   */
  public record Settings(
      Map<String, @Nullable Object> parameters,
      Functions functions,
      ProcedureCatalog procedures,
      Morphisms morphisms,
      @Nullable Loaders loaders,
      Purpose purpose,
      List<Constraint> constraints) {
    /** For a graph without constraints. */
    public Settings(
        Map<String, @Nullable Object> parameters,
        Functions functions,
        ProcedureCatalog procedures,
        Morphisms morphisms,
        @Nullable Loaders loaders,
        Purpose purpose) {
      this(parameters, functions, procedures, morphisms, loaders, purpose, List.of());
    }

    /** No parameters, the built-in functions, and Cypher's own morphisms. */
    public static Settings plain(Purpose purpose) {
      return new Settings(
          Map.of(), Functions.BUILT_IN, ProcedureCatalog.NONE, Morphisms.CYPHER, null, purpose);
    }

    public Settings with(Purpose other) {
      return new Settings(
          parameters, functions, procedures, morphisms, loaders, other, constraints);
    }

    public Settings with(ProcedureCatalog other) {
      return new Settings(parameters, functions, other, morphisms, loaders, purpose, constraints);
    }

    public Settings with(List<Constraint> others) {
      return new Settings(parameters, functions, procedures, morphisms, loaders, purpose, others);
    }
  }

  /** What {@code LOAD CSV} and {@code LOAD PARQUET} call. */
  public record Loaders(ScalarFunction csv, ScalarFunction parquet) {}

  private Binder() {}

  public static CheckedQuery bind(Statement statement, Settings settings) {
    Context context = context(statement.text(), settings);
    CheckedQuery query = QueryBinder.ofStatement(context).bind(statement.query());
    Variable graph = context.graph();
    if (graph == null) {
      return query;
    }
    Map<String, Variable> columns = new LinkedHashMap<>(query.columns());
    Map<String, Variable> names = new LinkedHashMap<>(query.names());
    columns.put(graph.name(), graph);
    names.put(graph.name(), graph);
    return new CheckedQuery(
        Stream.concat(Stream.of(new Clause.EachGraph(graph)), query.clauses().stream()).toList(),
        columns,
        Stream.concat(query.bound().stream(), Stream.of(graph)).toList(),
        names,
        query.variables());
  }

  /** Checks a pattern that builds a graph from each row of a query. */
  public static Construction bindConstruction(
      CheckedQuery query, Statement create, Settings settings) {
    Context context = new Context(create.text(), settings, query.variables(), null);
    return ConstructionBinder.bind(context, query, create);
  }

  /** The labels, types and keys that a statement looks for. */
  public static List<Mention> mentions(Statement statement, Settings settings) {
    Context context = context(statement.text(), settings);
    QueryBinder.ofStatement(context).bind(statement.query());
    return context.mentions();
  }

  /** The value of a literal, or of operators and functions over literals. */
  public static @Nullable Object constant(String text, Map<String, @Nullable Object> parameters) {
    Settings settings =
        new Settings(
            parameters,
            Functions.BUILT_IN,
            ProcedureCatalog.NONE,
            Morphisms.CYPHER,
            null,
            Purpose.TABLE);
    Context context = context(new QueryText(text), settings);
    return new ExpressionBinder(context, new Scope(null))
        .constant(Parser.expression(text), "A parameter");
  }

  private static Context context(QueryText text, Settings settings) {
    Variable.Factory variables = new Variable.Factory();
    Variable graph =
        settings.purpose() == Purpose.EACH_GRAPH
            ? variables.named(Clause.EachGraph.COLUMN, Type.STRING)
            : null;
    return new Context(text, settings, variables, graph);
  }
}
