package io.cypherflow.syntax;

import io.cypherflow.ErrorKind;
import io.cypherflow.Position;
import io.cypherflow.grammar.CypherParser;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns ANTLR's trees of {@code CALL}, {@code SHOW} and signatures into syntax. */
record CallReader(QueryText text) {
  private static final Pattern LISTING =
      Pattern.compile(
          "(?:ALL )?(PROCEDURE|(?:DEFAULT |HOME )?DATABASE|(?:BUILT IN |USER DEFINED )?FUNCTION|(?:\\w+ )?INDEX"
              + "|(?:NODE |REL |RELATIONSHIP )?(?:PROPERTY )?(?:UNIQUE\\w* |EXIST\\w* |KEY |TYPE )?CONSTRAINT)"
              + "(?:E?S)?(?: EXECUTABLE.*)?");

  Statement.ClauseSyntax subquery(CypherParser.SubqueryCallContext tree) {
    CypherParser.ImportsContext imports = tree.imports();
    CypherParser.TransactionsContext batches = tree.transactions();
    return new Statement.SubqueryClause(
        Tokens.at(tree),
        tree.OPTIONAL() != null,
        imports == null ? null : imports.variable().stream().map(Tokens::variable).toList(),
        imports != null && imports.star != null,
        new ClauseReader(text).query(tree.query()),
        batches == null ? null : transactions(batches));
  }

  private Statement.Transactions transactions(CypherParser.TransactionsContext tree) {
    String onError =
        tree.onError == null ? "FAIL" : tree.onError.getText().toUpperCase(Locale.ROOT);
    if (!onError.matches("FAIL|CONTINUE|BREAK")) {
      throw text.syntaxError(Tokens.at(tree.onError), "ON ERROR takes CONTINUE, BREAK or FAIL");
    }
    return new Statement.Transactions(
        new ExpressionReader(text).optional(tree.size),
        Statement.OnError.valueOf(onError),
        tree.status == null ? null : Tokens.variable(tree.status));
  }

  Statement.ClauseSyntax procedure(CypherParser.ProcedureCallContext tree) {
    String name = name(tree.qualifiedName());
    // Load scripts call it after their index statements.
    if (name.matches("db\\.awaitIndex(es)?")
        && tree.getParent().getChildCount() == 1
        && tree.getParent().getParent().getParent() instanceof CypherParser.StatementContext) {
      return WriteReader.withoutEffect(
          Tokens.at(tree), "An index is ready at once, so there is nothing to wait for.");
    }
    return call(
        Tokens.at(tree),
        tree.OPTIONAL() != null,
        name,
        tree.open == null ? null : new ExpressionReader(text).read(tree.expression()),
        tree.yielding(),
        null);
  }

  /** A listing is a procedure whose name has a blank, and no call can name. */
  Statement.ClauseSyntax show(CypherParser.ShowContext tree) {
    String words =
        tree.words.stream()
            .map(word -> word.getText().toUpperCase(Locale.ROOT))
            .collect(Collectors.joining(" "));
    Matcher listing = LISTING.matcher(words);
    if (!listing.matches()) {
      throw text.error(
          ErrorKind.UNSUPPORTED,
          Tokens.at(tree),
          "SHOW is not supported here",
          "Only procedures, functions, constraints, indexes and databases are shown. `cypherflow schema` shows a graph.");
    }
    return call(
        Tokens.at(tree),
        false,
        "SHOW " + listing.group(1),
        List.of(),
        tree.yielding(),
        tree.where());
  }

  private Statement.ClauseSyntax call(
      Position at,
      boolean optional,
      String name,
      @Nullable List<Syntax> arguments,
      CypherParser.@Nullable YieldingContext yields,
      CypherParser.@Nullable WhereContext where) {
    return new Statement.ProcedureClause(
        at,
        optional,
        name,
        arguments,
        yields == null
            ? List.of()
            : yields.yielded().stream()
                .map(
                    item -> {
                      Syntax.Name field =
                          new Syntax.Name(Tokens.at(item), Tokens.name(item.name()));
                      return new Statement.Yielded(
                          field.name(),
                          item.variable() == null ? field : Tokens.variable(item.variable()));
                    })
                .toList(),
        yields != null && yields.star != null,
        new ExpressionReader(text).where(yields == null ? where : yields.where()));
  }

  Signature signature(CypherParser.SignatureContext tree) {
    return new Signature(
        text.text(),
        name(tree.qualifiedName()),
        ports(tree.inputs),
        tree.outputs == null ? List.of() : ports(tree.outputs));
  }

  private List<Signature.Port> ports(CypherParser.FieldsContext tree) {
    return tree.field().stream()
        .map(
            field ->
                new Signature.Port(
                    Tokens.name(field.name()),
                    new TypeReader(text).read(field.type()),
                    new ExpressionReader(text).optional(field.expression())))
        .toList();
  }

  private static String name(CypherParser.QualifiedNameContext tree) {
    return tree.name().stream().map(Tokens::name).collect(Collectors.joining("."));
  }
}
