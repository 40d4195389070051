package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.ErrorKind;
import io.cypherflow.PlannerKind;
import io.cypherflow.Vertex;
import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.binder.Binder;
import io.cypherflow.eval.Inputs;
import io.cypherflow.files.Origin;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.QueryPlan;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.CreateEdge;
import io.cypherflow.query.Clause.CreateVertex;
import io.cypherflow.query.Clause.Delete;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.Unwinding;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Script;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.flink.api.java.CollectionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Builds a small graph from {@code CREATE} statements. The reading clauses between them run on the
 * engine, in Flink's collection environment, over the graph so far.
 */
public final class ScriptLoader {
  private static final Binder.Settings BINDING = Binder.Settings.plain(Binder.Purpose.SCRIPT);

  private final Set<Vertex> vertices = new LinkedHashSet<>();
  private final Set<Edge> edges = new LinkedHashSet<>();
  private int created;

  private final Origin origin;

  private ScriptLoader(Origin origin) {
    this.origin = origin;
  }

  /** Runs a script. Its name is for messages, and with its text decides the ids. */
  public static ValueGraph load(String script, String name) {
    ScriptLoader loader = new ScriptLoader(Origin.of(name + "\n" + script));
    for (Script.Entry entry : Script.split(script)) {
      try {
        loader.run(Binder.bind(Parser.statement(entry.text()), BINDING));
      } catch (CypherException e) {
        String place =
            "In " + name + ", in the statement that starts on line " + entry.line() + ": ";
        throw new CypherException(e.kind(), place + e.getMessage(), e.position().orElse(null), e);
      }
    }
    return loader.graph();
  }

  private ValueGraph graph() {
    return new ValueGraph(origin.graph(), List.copyOf(vertices), List.copyOf(edges));
  }

  private void run(CheckedQuery query) {
    List<Map<Variable, @Nullable Object>> rows = List.of(new LinkedHashMap<>());
    List<Clause> clauses = query.clauses();
    int firstRead = 0;
    for (int i = 0; i < clauses.size(); i++) {
      Clause clause = clauses.get(i);
      if (isWrite(clause)) {
        if (firstRead < i) {
          rows =
              read(
                  rows,
                  clauses.subList(firstRead, i),
                  clauses.subList(i, clauses.size()),
                  query.variables());
        }
        rows.forEach(row -> write(clause, row));
        firstRead = i + 1;
      }
    }
    for (Edge edge : edges) {
      if (!vertices.contains(edge.source()) || !vertices.contains(edge.target())) {
        throw Errors.data("A deleted vertex still has edges. Use DETACH DELETE.");
      }
    }
  }

  private static boolean isWrite(Clause clause) {
    return clause instanceof CreateVertex
        || clause instanceof CreateEdge
        || clause instanceof Delete;
  }

  /** Feeds the rows to the clauses as a constant list, and gives what the later clauses use. */
  private List<Map<Variable, @Nullable Object>> read(
      List<Map<Variable, @Nullable Object>> rows,
      List<Clause> reading,
      List<Clause> later,
      Variable.Factory variables) {
    if (rows.isEmpty()) {
      return rows;
    }
    Variable input = variables.hidden("row", Type.LIST);
    Map<Variable, Expr> fields = new LinkedHashMap<>();
    for (Variable variable : rows.get(0).keySet()) {
      fields.put(
          variable,
          Expressions.call(Operators.SUBSCRIPT, input, Expressions.constant((long) fields.size())));
    }
    List<Clause> clauses = new ArrayList<>();
    clauses.add(
        new Unwinding(
            new Expr.Constant(
                rows.stream().map(row -> new ArrayList<>(row.values())).toList(), Type.LIST),
            input));
    clauses.add(new Let(fields));
    clauses.addAll(reading);

    Planner.Settings settings = new Planner.Settings(PlannerKind.RULES, null, true);
    List<Column> kept =
        Planner.variablesAfter(
            new CheckedQuery(clauses, Map.of(), List.of(), Map.of(), variables), settings);
    Map<String, Variable> columns = new LinkedHashMap<>();
    later.stream()
        .flatMap(Clause::expressions)
        .flatMap(expr -> Expressions.variables(expr).stream())
        .filter(kept::contains)
        .forEach(variable -> columns.put("" + variable.id(), variable));
    QueryPlan plan =
        Planner.planTable(
            new CheckedQuery(clauses, columns, List.of(), Map.of(), variables), settings);

    List<Map<Variable, @Nullable Object>> results = new ArrayList<>();
    FlinkGraph graph = new SplitGraph(new CollectionEnvironment(), graph());
    new TableResult(List.copyOf(columns.keySet()), PhysicalPlanner.table(plan, graph), graph)
        .forEach(
            values -> {
              Map<Variable, @Nullable Object> row = new LinkedHashMap<>();
              columns.values().forEach(variable -> row.put(variable, values.get(row.size())));
              results.add(row);
            });
    return results;
  }

  private void write(Clause clause, Map<Variable, @Nullable Object> row) {
    if (clause instanceof CreateVertex create) {
      Vertex vertex = new Vertex(nextId(), create.labels(), properties(create.properties(), row));
      vertices.add(vertex);
      row.put(create.vertex(), vertex);
    } else if (clause instanceof CreateEdge create) {
      Edge edge =
          new Edge(
              nextId(),
              create.type(),
              end(row.get(create.source())),
              end(row.get(create.target())),
              properties(create.properties(), row));
      edges.add(edge);
      row.put(create.edge(), edge);
    } else if (clause instanceof Delete delete) {
      Object target = evaluate(delete.target(), row);
      if (target instanceof Edge edge) {
        edges.remove(edge);
      } else if (target instanceof Vertex vertex) {
        vertices.remove(vertex);
        edges.removeIf(
            edge ->
                delete.detach() && (edge.source().equals(vertex) || edge.target().equals(vertex)));
      } else if (target != null) {
        throw Errors.expected("DELETE", Type.ELEMENT, target);
      }
    }
  }

  private ElementId nextId() {
    return origin.id(++created);
  }

  private static Vertex end(@Nullable Object value) {
    if (value instanceof Vertex vertex) {
      return new Vertex(vertex.id());
    }
    throw Errors.expected("An edge's end", Type.VERTEX, value);
  }

  private static Map<String, Object> properties(Expr map, Map<Variable, @Nullable Object> row) {
    Map<String, Object> properties = new TreeMap<>(Values.map(evaluate(map, row)));
    properties.values().removeIf(Objects::isNull);
    Values.forEachElement(
        properties,
        element -> {
          throw Errors.type("A property cannot hold a node or a relationship");
        });
    return properties;
  }

  private static @Nullable Object evaluate(Expr expr, Map<Variable, @Nullable Object> row) {
    if (Expressions.contains(expr, Expr.Subquery.class::isInstance)) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "CREATE and DELETE cannot hold a pattern expression. Compute it in a WITH.");
    }
    Inputs inputs = new Inputs();
    Expressions.variables(expr)
        .forEach(variable -> inputs.addCell(variable).set(row.get(variable)));
    return inputs.compile(expr).evaluate();
  }
}
