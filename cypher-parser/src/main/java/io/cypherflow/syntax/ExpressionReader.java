package io.cypherflow.syntax;

import static io.cypherflow.syntax.Tokens.at;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.Position;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.StringFunctions;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.grammar.CypherParser;
import io.cypherflow.grammar.CypherParser.AtomContext;
import io.cypherflow.grammar.CypherParser.CallContext;
import io.cypherflow.grammar.CypherParser.CaseContext;
import io.cypherflow.grammar.CypherParser.ComparisonContext;
import io.cypherflow.grammar.CypherParser.ComprehensionContext;
import io.cypherflow.grammar.CypherParser.CountRowsContext;
import io.cypherflow.grammar.CypherParser.ExpressionContext;
import io.cypherflow.grammar.CypherParser.IterationContext;
import io.cypherflow.grammar.CypherParser.ListContext;
import io.cypherflow.grammar.CypherParser.LiteralContext;
import io.cypherflow.grammar.CypherParser.MapContext;
import io.cypherflow.grammar.CypherParser.MapLiteralContext;
import io.cypherflow.grammar.CypherParser.MapProjectionContext;
import io.cypherflow.grammar.CypherParser.MapSelectorContext;
import io.cypherflow.grammar.CypherParser.NegationContext;
import io.cypherflow.grammar.CypherParser.ParameterContext;
import io.cypherflow.grammar.CypherParser.ParameterUseContext;
import io.cypherflow.grammar.CypherParser.ParenthesizedContext;
import io.cypherflow.grammar.CypherParser.PatternComprehensionContext;
import io.cypherflow.grammar.CypherParser.PatternTestContext;
import io.cypherflow.grammar.CypherParser.QuantifiedContext;
import io.cypherflow.grammar.CypherParser.ReduceContext;
import io.cypherflow.grammar.CypherParser.SelectorContext;
import io.cypherflow.grammar.CypherParser.ShortestPathUseContext;
import io.cypherflow.grammar.CypherParser.SignedContext;
import io.cypherflow.grammar.CypherParser.SubqueryContext;
import io.cypherflow.grammar.CypherParser.SumContext;
import io.cypherflow.grammar.CypherParser.TestContext;
import io.cypherflow.grammar.CypherParser.TestSuffixContext;
import io.cypherflow.grammar.CypherParser.VariableUseContext;
import io.cypherflow.grammar.CypherParser.WhenContext;
import io.cypherflow.grammar.CypherParser.WhereContext;
import io.cypherflow.syntax.Statement.Item;
import io.cypherflow.syntax.Statement.MatchClause;
import io.cypherflow.syntax.Statement.ProjectionClause;
import io.cypherflow.syntax.Statement.Query;
import io.cypherflow.syntax.Syntax.Conditional;
import io.cypherflow.syntax.Syntax.Connective;
import io.cypherflow.syntax.Syntax.CountRows;
import io.cypherflow.syntax.Syntax.FunctionCall;
import io.cypherflow.syntax.Syntax.Iteration;
import io.cypherflow.syntax.Syntax.LabelTest;
import io.cypherflow.syntax.Syntax.Literal;
import io.cypherflow.syntax.Syntax.Logical;
import io.cypherflow.syntax.Syntax.Loop;
import io.cypherflow.syntax.Syntax.Name;
import io.cypherflow.syntax.Syntax.Nested;
import io.cypherflow.syntax.Syntax.Operation;
import io.cypherflow.syntax.Syntax.Parameter;
import io.cypherflow.syntax.Syntax.PatternTest;
import io.cypherflow.syntax.Syntax.PropertyLookup;
import io.cypherflow.syntax.Syntax.Reduction;
import io.cypherflow.syntax.Syntax.Yield;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's tree of an expression into the syntax tree, and spells out the shorthands. */
final class ExpressionReader {
  private final QueryText text;

  ExpressionReader(QueryText text) {
    this.text = text;
  }

  Syntax read(ExpressionContext tree) {
    return logical(
        Connective.OR,
        tree.exclusion(),
        xor ->
            logical(
                Connective.XOR,
                xor.conjunction(),
                and -> logical(Connective.AND, and.negation(), this::negation)));
  }

  List<Syntax> read(List<ExpressionContext> trees) {
    return trees.stream().map(this::read).toList();
  }

  @Nullable Syntax optional(@Nullable ExpressionContext tree) {
    return tree == null ? null : read(tree);
  }

  @Nullable Syntax where(@Nullable WhereContext tree) {
    return tree == null ? null : read(tree.expression());
  }

  private static <T> Syntax logical(
      Connective connective, List<T> trees, Function<T, Syntax> reader) {
    List<Syntax> operands = new ArrayList<>();
    for (T tree : trees) {
      operands.add(reader.apply(tree));
    }
    Syntax first = operands.get(0);
    return operands.size() == 1 ? first : new Logical(first.at(), connective, operands);
  }

  private Syntax negation(NegationContext tree) {
    Syntax result = comparison(tree.comparison());
    for (TerminalNode not : tree.NOT()) {
      result = operation(at(not.getSymbol()), Operators.NOT, result);
    }
    return result;
  }

  /** {@code a < b < c} means {@code a < b AND b < c}. */
  private Syntax comparison(ComparisonContext tree) {
    List<TestContext> operands = tree.test();
    Syntax left = test(operands.get(0));
    List<Syntax> links = new ArrayList<>();
    for (int i = 1; i < operands.size(); i++) {
      Token symbol = tree.operators.get(i - 1);
      Syntax right = test(operands.get(i));
      links.add(operation(at(symbol), comparator(symbol), left, right));
      left = right;
    }
    return links.isEmpty() ? left : logical(Connective.AND, links, link -> link);
  }

  private static ScalarFunction comparator(Token symbol) {
    return Operators.binary(symbol.getText().replace("!=", "<>"));
  }

  private Syntax test(TestContext tree) {
    Syntax result = sum(tree.sum());
    for (TestSuffixContext suffix : tree.testSuffix()) {
      result = test(result, suffix);
    }
    return result;
  }

  private Syntax test(Syntax subject, TestSuffixContext suffix) {
    Position at = at(suffix);
    if (suffix.sum() != null) {
      String word = suffix.getStart().getText().toUpperCase(Locale.ROOT);
      return operation(
          at,
          Operators.binary(suffix.WITH() == null ? word : word + " WITH"),
          subject,
          sum(suffix.sum()));
    } else if (suffix.labels() != null) {
      return new LabelTest(subject.at(), subject, new PatternReader(text).labels(suffix.labels()));
    }
    Syntax test =
        suffix.type() != null
            ? operation(
                at, TypeFunctions.isTyped(new TypeReader(text).read(suffix.type())), subject)
            : suffix.NORMALIZED() != null
                ? operation(
                    at,
                    TypeFunctions.IS_NORMALIZED,
                    subject,
                    normalForm(
                        new Name(at, suffix.NAME() == null ? "NFC" : suffix.NAME().getText())))
                : operation(at, Operators.IS_NULL, subject);
    return suffix.NOT() == null ? test : operation(at, Operators.NOT, test);
  }

  private Syntax normalForm(Syntax written) {
    if (!(written instanceof Name form && form.name().matches("(?i)NFK?[CD]"))) {
      throw text.syntaxError(
          written.at(), "A normal form is one of the words NFC, NFD, NFKC and NFKD");
    }
    return new Literal(form.at(), form.name().toUpperCase(Locale.ROOT));
  }

  /** A lone word before {@code FROM} is the side if it names one, and else a variable. */
  private Syntax trim(CypherParser.TrimContext tree) {
    String side = tree.side == null ? "BOTH" : tree.side.getText().toUpperCase(Locale.ROOT);
    Syntax characters = optional(tree.characters);
    if (tree.side != null && !side.matches("BOTH|LEADING|TRAILING")) {
      if (characters != null) {
        throw text.syntaxError(at(tree.side), "trim() takes BOTH, LEADING or TRAILING");
      }
      characters = new Name(at(tree.side), tree.side.getText());
    }
    return new FunctionCall(
        at(tree),
        side.equals("LEADING") ? "ltrim" : side.equals("TRAILING") ? "rtrim" : "btrim",
        false,
        characters == null
            ? List.of(read(tree.source))
            : List.of(
                read(tree.source),
                operation(characters.at(), StringFunctions.ONE_CHARACTER, characters)));
  }

  private Syntax sum(SumContext tree) {
    return leftToRight(
        tree.operators,
        tree.product(),
        product ->
            leftToRight(
                product.operators,
                product.power(),
                power -> leftToRight(power.operators, power.signed(), this::signed)));
  }

  private static <T> Syntax leftToRight(
      List<Token> symbols, List<T> trees, Function<T, Syntax> reader) {
    Syntax result = reader.apply(trees.get(0));
    for (int i = 1; i < trees.size(); i++) {
      Token symbol = symbols.get(i - 1);
      result =
          operation(
              at(symbol), Operators.binary(symbol.getText()), result, reader.apply(trees.get(i)));
    }
    return result;
  }

  private Syntax signed(SignedContext tree) {
    int signs = tree.signs.size();
    Syntax result;
    // The smallest integer has no positive twin, so its minus is part of the literal.
    if (signs > 0
        && tree.signs.get(signs - 1).getText().equals("-")
        && tree.atom() instanceof LiteralContext literal
        && literal.INTEGER() != null) {
      result = new Literal(at(tree), Tokens.integer(literal.value, true, text));
      signs--;
    } else {
      result = atom(tree.atom());
    }
    result = select(result, tree.selector());
    if (tree.labels() != null) {
      result = new LabelTest(result.at(), result, new PatternReader(text).labels(tree.labels()));
    }
    while (signs > 0) {
      Token sign = tree.signs.get(--signs);
      result =
          operation(
              at(sign),
              sign.getText().equals("-") ? Operators.NEGATE : Operators.UNARY_PLUS,
              result);
    }
    return result;
  }

  Syntax selected(AtomContext owner, List<SelectorContext> selectors) {
    return select(atom(owner), selectors);
  }

  private Syntax select(Syntax owner, List<SelectorContext> selectors) {
    Syntax result = owner;
    for (SelectorContext selector : selectors) {
      result = select(result, selector);
    }
    return result;
  }

  private Syntax select(Syntax owner, SelectorContext tree) {
    if (tree.name() != null) {
      return new PropertyLookup(owner.at(), owner, Tokens.name(tree.name()));
    } else if (tree.index != null) {
      return operation(at(tree), Operators.SUBSCRIPT, owner, read(tree.index));
    }
    Syntax from = requireNonNullElse(optional(tree.from), new Literal(at(tree), 0L));
    Syntax to = requireNonNullElse(optional(tree.to), new Literal(at(tree), Long.MAX_VALUE));
    return operation(at(tree), Operators.SLICE, owner, from, to);
  }

  private Syntax atom(AtomContext tree) {
    Position at = at(tree);
    if (tree instanceof VariableUseContext use) {
      return Tokens.variable(use.variable());
    } else if (tree instanceof LiteralContext literal) {
      return new Literal(at, literal(literal.value));
    } else if (tree instanceof ParameterUseContext use) {
      return parameter(use.parameter());
    } else if (tree instanceof CountRowsContext) {
      return new CountRows(at);
    } else if (tree instanceof ParenthesizedContext group) {
      return read(group.expression());
    } else if (tree instanceof CallContext call) {
      return call(call);
    } else if (tree instanceof ListContext list) {
      return new Operation(at, Operators.LIST, read(list.expression()));
    } else if (tree instanceof MapLiteralContext map) {
      return map(map.map());
    } else if (tree instanceof MapProjectionContext projection) {
      return mapProjection(projection);
    } else if (tree instanceof CaseContext conditional) {
      return conditional(conditional);
    } else if (tree instanceof ComprehensionContext list) {
      return iteration(at, Loop.LIST, list.iteration(), list.where(), list.expression());
    } else if (tree instanceof QuantifiedContext test) {
      Loop loop = Loop.valueOf(test.kind.getText().toUpperCase(Locale.ROOT));
      return iteration(at, loop, test.iteration(), test.where(), null);
    } else if (tree instanceof ReduceContext reduce) {
      return reduction(at, reduce.variable(), reduce.start, reduce.iteration(), reduce.step, null);
    } else if (tree instanceof CypherParser.AllReduceContext reduce) {
      return reduction(
          at, reduce.variable(), reduce.start, reduce.iteration(), reduce.step, reduce.check);
    } else if (tree instanceof CypherParser.TrimContext trim) {
      return trim(trim);
    }
    return withPattern(tree);
  }

  private Syntax call(CallContext tree) {
    StringBuilder name = new StringBuilder(Tokens.name(tree.variable()));
    tree.name().forEach(part -> name.append('.').append(Tokens.name(part)));
    List<Syntax> arguments = new ArrayList<>(read(tree.expression()));
    if (name.toString().equalsIgnoreCase("normalize") && arguments.size() == 2) {
      arguments.set(1, normalForm(arguments.get(1)));
    }
    return new FunctionCall(at(tree), name.toString(), tree.DISTINCT() != null, arguments);
  }

  private Syntax withPattern(AtomContext tree) {
    Position at = at(tree);
    PatternReader patterns = new PatternReader(text);
    if (tree instanceof PatternTestContext test) {
      return new PatternTest(at, patterns.chain(null, test.chain()));
    } else if (tree instanceof PatternComprehensionContext list) {
      Name name = list.variable() == null ? null : Tokens.variable(list.variable());
      return collect(
          patterns.chain(name, list.chain()), where(list.where()), read(list.expression()));
    } else if (tree instanceof ShortestPathUseContext use) {
      Name name = new Name(at, Tokens.verbatim(use));
      Syntax paths = collect(patterns.shortestPath(name, use.shortestPath()), null, name);
      boolean one = use.shortestPath().SHORTESTPATH() != null;
      return one ? new FunctionCall(at, "head", false, List.of(paths)) : paths;
    }
    SubqueryContext subquery = (SubqueryContext) tree;
    Query query =
        subquery.query() != null
            ? new ClauseReader(text).query(subquery.query())
            : Query.of(
                new MatchClause(
                    at, false, patterns.read(subquery.pattern()), where(subquery.where()), false));
    return new Nested(at, Yield.valueOf(subquery.kind.getText().toUpperCase(Locale.ROOT)), query);
  }

  private static Syntax collect(PathPattern path, @Nullable Syntax where, Syntax item) {
    return new Nested(
        path.at(),
        Yield.COLLECT,
        Query.of(
            new MatchClause(path.at(), false, List.of(path), where, false),
            ProjectionClause.returning(item.at(), List.of(new Item(item, "item", null)))));
  }

  private @Nullable Object literal(Token token) {
    return switch (token.getType()) {
      case CypherParser.INTEGER -> Tokens.integer(token, false, text);
      case CypherParser.FLOAT -> Tokens.decimal(token, text);
      case CypherParser.STRING -> Tokens.string(token, text);
      case CypherParser.TRUE -> true;
      case CypherParser.FALSE -> false;
      default -> null;
    };
  }

  static Syntax parameter(ParameterContext tree) {
    return new Parameter(at(tree), Tokens.name(tree.getChild(1)));
  }

  Syntax map(MapContext tree) {
    Map<String, Syntax> entries = new LinkedHashMap<>();
    tree.entry().forEach(entry -> entries.put(Tokens.name(entry.name()), read(entry.expression())));
    return map(at(tree), entries);
  }

  private static Syntax map(Position at, Map<String, Syntax> entries) {
    List<Syntax> operands = new ArrayList<>(entries.values());
    operands.add(0, new Literal(at, List.copyOf(entries.keySet())));
    return new Operation(at, Operators.MAP, operands);
  }

  private Syntax mapProjection(MapProjectionContext tree) {
    Position at = at(tree);
    Name owner = Tokens.variable(tree.variable());
    Map<String, Syntax> entries = new LinkedHashMap<>();
    boolean allProperties = false;
    for (MapSelectorContext selector : tree.mapSelector()) {
      if (selector.entry() != null) {
        entries.put(Tokens.name(selector.entry().name()), read(selector.entry().expression()));
      } else if (selector.name() != null) {
        String key = Tokens.name(selector.name());
        entries.put(key, new PropertyLookup(at, owner, key));
      } else if (selector.variable() != null) {
        entries.put(Tokens.name(selector.variable()), Tokens.variable(selector.variable()));
      } else {
        allProperties = true;
      }
    }
    if (allProperties) {
      Syntax properties = new FunctionCall(at, "properties", false, List.of(owner));
      return operation(at, Operators.MERGE_MAPS, properties, map(at, entries));
    }
    Syntax missing = operation(at, Operators.IS_NULL, owner);
    return new Conditional(
        at, null, List.of(missing), List.of(new Literal(at, null)), map(at, entries));
  }

  private Syntax conditional(CaseContext tree) {
    List<Syntax> conditions = new ArrayList<>();
    List<Syntax> results = new ArrayList<>();
    for (WhenContext when : tree.when()) {
      if (tree.subject == null
          && (when.whenTest().size() > 1 || when.whenTest(0).expression() == null)) {
        throw text.syntaxError(
            at(when),
            "Only a CASE with a subject can list several values, or leave a comparison's left side out");
      }
      when.whenTest()
          .forEach(
              test ->
                  conditions.add(tree.subject == null ? read(test.expression()) : onSubject(test)));
      results.addAll(Collections.nCopies(when.whenTest().size(), read(when.result)));
    }
    Syntax otherwise = requireNonNullElse(optional(tree.otherwise), new Literal(at(tree), null));
    return new Conditional(at(tree), optional(tree.subject), conditions, results, otherwise);
  }

  private Syntax onSubject(CypherParser.WhenTestContext tree) {
    Syntax subject = new Syntax.Subject(at(tree));
    return tree.testSuffix() != null
        ? test(subject, tree.testSuffix())
        : tree.operator == null
            ? operation(at(tree), Operators.EQUAL, subject, read(tree.expression()))
            : operation(at(tree), comparator(tree.operator), subject, test(tree.test()));
  }

  private Syntax iteration(
      Position at,
      Loop loop,
      IterationContext over,
      @Nullable WhereContext where,
      @Nullable ExpressionContext result) {
    return new Iteration(
        at,
        loop,
        Tokens.variable(over.variable()),
        read(over.expression()),
        where(where),
        optional(result));
  }

  private Syntax reduction(
      Position at,
      CypherParser.VariableContext accumulator,
      ExpressionContext start,
      IterationContext over,
      ExpressionContext step,
      @Nullable ExpressionContext check) {
    return new Reduction(
        at,
        Tokens.variable(accumulator),
        read(start),
        Tokens.variable(over.variable()),
        read(over.expression()),
        read(step),
        optional(check));
  }

  private static Syntax operation(Position at, ScalarFunction operator, Syntax... operands) {
    return new Operation(at, operator, List.of(operands));
  }
}
