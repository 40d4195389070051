package io.cypherflow.syntax;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.grammar.CypherLexer;
import io.cypherflow.grammar.CypherParser;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses statements and expressions, and says what is wrong with those that do not parse. */
public final class Parser {
  /** The deepest nesting of brackets. It keeps every later recursion far from the stack's end. */
  private static final int MAX_DEPTH = 100;

  private final QueryText text;
  private final CommonTokenStream tokens;

  private Parser(String text) {
    this.text = new QueryText(text);
    this.tokens = new CommonTokenStream(new KeywordLexer(text));
  }

  public static Statement statement(String text) {
    Parser parser = new Parser(text);
    return new ClauseReader(parser.text).statement(parser.parse(CypherParser::statement));
  }

  public static Syntax expression(String text) {
    Parser parser = new Parser(text);
    CypherParser.LoneExpressionContext tree = parser.parse(CypherParser::loneExpression);
    return new ClauseReader(parser.text).expressions().read(tree.expression());
  }

  /**
   * Tries ANTLR's fast prediction first. It can refuse valid text but never accepts invalid text.
   */
  private <T> T parse(Function<CypherParser, T> rule) {
    checkTokens();
    try {
      return rule.apply(parser(PredictionMode.SLL));
    } catch (ParseCancellationException fast) {
      try {
        return rule.apply(parser(PredictionMode.LL));
      } catch (ParseCancellationException exact) {
        throw unexpected((RecognitionException) requireNonNull(exact.getCause()));
      }
    }
  }

  private CypherParser parser(PredictionMode mode) {
    tokens.seek(0);
    CypherParser parser =
        new CypherParser(tokens) {
          /** A refused clause has no grammar, so the parse ends at its first word. */
          @Override
          public void exitRule() {
            if (getContext() instanceof CypherParser.RefusedContext clause) {
              throw refusal(clause.getStart());
            }
            super.exitRule();
          }
        };
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(mode);
    return parser;
  }

  private void checkTokens() {
    tokens.fill();
    int depth = 0;
    for (Token token : tokens.getTokens()) {
      String word = token.getText();
      if (token.getType() == CypherLexer.UNCLOSED) {
        throw text.syntaxError(Tokens.at(token), "This " + word + " is never closed");
      } else if (word.length() == 1 && ")]}".contains(word)) {
        depth--;
      } else if (word.length() == 1 && "([{".contains(word) && ++depth > MAX_DEPTH) {
        throw text.syntaxError(Tokens.at(token), "Brackets nest more than " + MAX_DEPTH + " deep");
      }
    }
  }

  private CypherException refusal(Token word) {
    String name = word.getText().toUpperCase(Locale.ROOT);
    String reason =
        switch (word.getType()) {
          case CypherParser.CALL -> "There are no procedures and no CALL subqueries.";
          case CypherParser.LOAD, CypherParser.SHOW, CypherParser.USE ->
              "A query reads the one graph that it is given.";
          default -> "Queries only read the graph.";
        };
    return text.error(ErrorKind.UNSUPPORTED, Tokens.at(word), name + " is not supported", reason);
  }

  private CypherException unexpected(RecognitionException failure) {
    Token token = failure.getOffendingToken();
    if (token.getType() == Token.EOF) {
      return text.syntaxError(Tokens.at(token), "The query ends too early");
    } else if (token.getType() == CypherParser.CALL) {
      return refusal(token);
    }
    String word = token.getText();
    List<String> clauses =
        List.of("MATCH", "OPTIONAL", "WHERE", "WITH", "UNWIND", "RETURN", "ORDER", "LIMIT");
    String hint = token.getType() == CypherLexer.NAME ? Spelling.hint(word, clauses) : "";
    return text.error(
        ErrorKind.SYNTAX_ERROR,
        Tokens.at(token),
        "Unexpected `" + Errors.shorten(word, 40) + "`",
        hint);
  }
}
