package io.cypherflow.binder;

import io.cypherflow.functions.Functions;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.QueryText;
import io.cypherflow.syntax.Statement;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks a statement and gives the query that the planner takes. */
public final class Binder {
  /** What a statement is for, which decides how it may end and whether it may write. */
  public enum Purpose {
    /** It must end with {@code RETURN}. */
    TABLE,
    /** A missing {@code RETURN} means {@code RETURN *}. */
    GRAPHS,
    /** It loads a small graph, so it may {@code CREATE} and {@code DELETE}. */
    SCRIPT
  }

  /** What a statement's meaning depends on, besides its text. */
  public record Settings(
      Map<String, @Nullable Object> parameters,
      Functions functions,
      Morphisms morphisms,
      Purpose purpose) {}

  private Binder() {}

  public static CheckedQuery bind(Statement statement, Settings settings) {
    return new QueryBinder(context(statement.text(), settings), null).bind(statement.query());
  }

  /** The value of a literal, or of operators and functions over literals. */
  public static @Nullable Object constant(String text, Map<String, @Nullable Object> parameters) {
    Settings settings =
        new Settings(parameters, Functions.BUILT_IN, Morphisms.CYPHER, Purpose.TABLE);
    Context context = context(new QueryText(text), settings);
    return new ExpressionBinder(context, new Scope(null))
        .constant(Parser.expression(text), "A parameter");
  }

  private static Context context(QueryText text, Settings settings) {
    return new Context(text, settings, new Variable.Factory(), ZonedDateTime.now(ZoneOffset.UTC));
  }
}
