package io.cypherflow.syntax;

import static io.cypherflow.syntax.Tokens.at;

import io.cypherflow.grammar.CypherParser;
import io.cypherflow.grammar.CypherParser.ClauseContext;
import io.cypherflow.grammar.CypherParser.CreateContext;
import io.cypherflow.grammar.CypherParser.DeleteContext;
import io.cypherflow.grammar.CypherParser.ItemContext;
import io.cypherflow.grammar.CypherParser.MatchContext;
import io.cypherflow.grammar.CypherParser.ProjectionContext;
import io.cypherflow.grammar.CypherParser.QueryContext;
import io.cypherflow.grammar.CypherParser.ReturnContext;
import io.cypherflow.grammar.CypherParser.SortItemContext;
import io.cypherflow.grammar.CypherParser.StatementContext;
import io.cypherflow.grammar.CypherParser.UnionContext;
import io.cypherflow.grammar.CypherParser.UnwindContext;
import io.cypherflow.grammar.CypherParser.WhereContext;
import io.cypherflow.grammar.CypherParser.WithContext;
import io.cypherflow.syntax.Statement.ClauseSyntax;
import io.cypherflow.syntax.Statement.CreateClause;
import io.cypherflow.syntax.Statement.DeleteClause;
import io.cypherflow.syntax.Statement.Item;
import io.cypherflow.syntax.Statement.MatchClause;
import io.cypherflow.syntax.Statement.Mode;
import io.cypherflow.syntax.Statement.ProjectionClause;
import io.cypherflow.syntax.Statement.Query;
import io.cypherflow.syntax.Statement.SortItem;
import io.cypherflow.syntax.Statement.UnwindClause;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's tree of a query into the syntax tree. */
final class ClauseReader {
  private final QueryText text;

  ClauseReader(QueryText text) {
    this.text = text;
  }

  ExpressionReader expressions() {
    return new ExpressionReader(text);
  }

  Statement statement(StatementContext tree) {
    Mode mode =
        tree.EXPLAIN() != null ? Mode.EXPLAIN : tree.PROFILE() != null ? Mode.PROFILE : Mode.RUN;
    return new Statement(
        text,
        mode,
        tree.query() != null
            ? query(tree.query())
            : Query.of(new WriteReader(text).schema(tree.schemaCommand())));
  }

  Query query(QueryContext tree) {
    boolean distinct = !tree.union().isEmpty() && tree.union(0).ALL() == null;
    for (UnionContext union : tree.union()) {
      if ((union.ALL() == null) != distinct) {
        throw text.syntaxError(at(union), "A query cannot mix UNION and UNION ALL");
      }
    }
    return new Query(
        tree.singleQuery().stream()
            .map(part -> part.clause().stream().map(this::clause).toList())
            .toList(),
        distinct);
  }

  private ClauseSyntax clause(ClauseContext tree) {
    PatternReader patterns = new PatternReader(text);
    if (tree instanceof MatchContext match) {
      return new MatchClause(
          at(tree),
          match.OPTIONAL() != null,
          patterns.read(match.pattern()),
          expressions().where(match.where()),
          !match.hint().isEmpty());
    } else if (tree instanceof CypherParser.SubqueryCallContext call) {
      return new CallReader(text).subquery(call);
    } else if (tree instanceof CypherParser.ProcedureCallContext call) {
      return new CallReader(text).procedure(call);
    } else if (tree instanceof CypherParser.ShowContext show) {
      return new CallReader(text).show(show);
    } else if (tree instanceof CypherParser.PagingContext paging) {
      return new ProjectionClause(
          at(tree),
          false,
          false,
          true,
          List.of(),
          order(paging.order()),
          count(paging.skip()),
          count(paging.limit()),
          null);
    } else if (tree instanceof UnwindContext unwind) {
      return new UnwindClause(
          at(tree), expressions().read(unwind.expression()), Tokens.variable(unwind.variable()));
    } else if (tree instanceof WithContext with) {
      return projection(tree, with.projection(), with.where());
    } else if (tree instanceof CreateContext create) {
      return new CreateClause(at(tree), patterns.read(create.pattern()));
    } else if (tree instanceof DeleteContext delete) {
      return new DeleteClause(
          at(tree), delete.DETACH() != null, expressions().read(delete.expression()));
    } else if (tree instanceof CypherParser.MergeContext merge) {
      return new WriteReader(text).merge(merge);
    } else if (tree instanceof CypherParser.SetContext set) {
      return new WriteReader(text).set(set);
    } else if (tree instanceof CypherParser.RemoveContext remove) {
      return new WriteReader(text).remove(remove);
    } else if (tree instanceof CypherParser.ForEachContext loop) {
      return new Statement.ForEachClause(
          at(tree),
          Tokens.variable(loop.iteration().variable()),
          expressions().read(loop.iteration().expression()),
          loop.clause().stream().map(this::clause).toList());
    } else if (tree instanceof CypherParser.LoadParquetContext load) {
      return new Statement.LoadClause(
          at(load),
          expressions().read(load.expression()),
          Tokens.variable(load.variable()),
          true,
          null);
    } else if (tree instanceof CypherParser.LoadContext load) {
      return load(load);
    } else if (tree instanceof CypherParser.FinishContext) {
      return new Statement.FinishClause(at(tree));
    }
    return projection(tree, ((ReturnContext) tree).projection(), null);
  }

  private ClauseSyntax load(CypherParser.LoadContext tree) {
    String delimiter = tree.STRING() == null ? "," : Tokens.string(tree.STRING().getSymbol(), text);
    if (!delimiter.matches("[^\"\\r\\n]") || delimiter.length() != 1) {
      throw text.syntaxError(
          at(tree.STRING().getSymbol()),
          "FIELDTERMINATOR takes one character that is no quote or line break");
    }
    return new Statement.LoadClause(
        at(tree),
        expressions().read(tree.expression()),
        Tokens.variable(tree.variable()),
        tree.HEADERS() != null,
        delimiter);
  }

  private ProjectionClause projection(
      ClauseContext clause, ProjectionContext tree, @Nullable WhereContext where) {
    return new ProjectionClause(
        at(clause),
        clause instanceof ReturnContext,
        tree.DISTINCT() != null,
        tree.star != null,
        tree.item().stream().map(this::item).toList(),
        order(tree.order()),
        count(tree.skip()),
        count(tree.limit()),
        expressions().where(where));
  }

  private List<SortItem> order(CypherParser.@Nullable OrderContext tree) {
    return tree == null ? List.of() : tree.sortItem().stream().map(this::sortItem).toList();
  }

  private @Nullable Syntax count(@Nullable ParserRuleContext tree) {
    return tree == null
        ? null
        : expressions().read(tree.getRuleContext(CypherParser.ExpressionContext.class, 0));
  }

  private Item item(ItemContext tree) {
    ParseTree core = tree.expression();
    while (core.getChildCount() == 1) {
      core = core.getChild(0);
    }
    // As in Neo4j, `person {.name}` is still called `person`.
    CypherParser.VariableContext alias =
        tree.variable() == null && core instanceof CypherParser.MapProjectionContext projection
            ? projection.variable()
            : tree.variable();
    return new Item(
        expressions().read(tree.expression()),
        Tokens.verbatim(tree.expression()),
        alias == null ? null : Tokens.variable(alias));
  }

  private SortItem sortItem(SortItemContext tree) {
    return new SortItem(expressions().read(tree.expression()), tree.descending != null);
  }
}
