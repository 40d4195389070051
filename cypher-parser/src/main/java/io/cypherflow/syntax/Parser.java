package io.cypherflow.syntax;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.grammar.CypherLexer;
import io.cypherflow.grammar.CypherParser;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Spelling;
import io.cypherflow.values.TypePattern;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses statements and expressions, and says what is wrong with those that do not parse. */
public final class Parser {

  private final QueryText text;
  private final CommonTokenStream tokens;

  private Parser(String text) {
    if (text.length() > Limits.TEXT) {
      throw new CypherException(
          ErrorKind.SYNTAX_ERROR,
          "A query can have at most "
              + Limits.text(Limits.TEXT)
              + " characters. Pass large values as parameters.");
    }
    this.text = new QueryText(text);
    this.tokens = new CommonTokenStream(new KeywordLexer(text));
  }

  public static Statement statement(String text) {
    Parser parser = new Parser(text);

    return new ClauseReader(parser.text).statement(parser.parse(CypherParser::statement));
  }

  public static Signature signature(String text) {
    Parser parser = new Parser(text);
    return new CallReader(parser.text).signature(parser.parse(CypherParser::signature));
  }

  public static TypePattern type(String text) {
    Parser parser = new Parser(text);
    return new TypeReader(parser.text).read(parser.parse(CypherParser::loneType).type());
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
          private int nesting;

          /** The tokens of the paths that have left the tree. */
          private int pruned;

          @Override
          public Token consume() {
            if (getCurrentToken().getTokenIndex() - pruned >= Limits.TOKENS) {
              throw tooLong(getCurrentToken(), Limits.TOKENS);
            }
            return super.consume();
          }

          /** Counts what nests without brackets. */
          @Override
          public void enterRule(ParserRuleContext rule, int state, int index) {
            super.enterRule(rule, state, index);
            if (nests(rule) && ++nesting > Limits.NESTING + 1) {
              throw tooDeep(rule.getStart());
            }
          }

          /** A refused clause has no grammar, so the parse ends at its first word. */
          @Override
          public void exitRule() {
            if (getContext() instanceof CypherParser.RefusedContext clause) {
              throw refusal(clause.getStart());
            }
            ParserRuleContext rule = getContext();
            nesting -= nests(rule) ? 1 : 0;
            super.exitRule();
            // A whole graph may be one CREATE, whose syntax takes a tenth of its tree's memory.
            if (rule instanceof CypherParser.PathContext path
                && path.exception == null
                && path.getParent().getParent() instanceof CypherParser.CreateContext) {
              path.read = new PatternReader(text).path(path);
              path.children = null;
              pruned += path.getStop().getTokenIndex() - path.getStart().getTokenIndex();
            }
          }
        };
    parser.setTrimParseTree(true);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(mode);
    return parser;
  }

  private static boolean nests(ParserRuleContext rule) {
    return rule instanceof CypherParser.ExpressionContext
        || rule instanceof CypherParser.LabelContext
        || rule instanceof CypherParser.TypeContext
        || rule instanceof CypherParser.ForEachContext;
  }

  /** Refuses what would already take long to look ahead in. */
  private void checkTokens() {
    int depth = 0;
    int most = Limits.TOKENS;
    for (Token token = tokens.LT(1); token.getType() != Token.EOF; token = tokens.LT(1)) {
      String word = token.getText();
      if (token.getType() == CypherLexer.UNCLOSED) {
        throw text.syntaxError(Tokens.at(token), "This " + word + " is never closed");
      } else if (token.getTokenIndex() == most) {
        throw tooLong(token, most);
      } else if (token.getType() == CypherParser.CREATE || token.getType() == CypherParser.INSERT) {
        most = Limits.CREATING_TOKENS;
      } else if (word.length() == 1 && ")]}".contains(word)) {
        depth--;
      } else if (word.length() == 1 && "([{".contains(word) && ++depth > Limits.NESTING) {
        throw tooDeep(token);
      }
      tokens.consume();
    }
  }

  private CypherException tooLong(Token token, int most) {
    return text.error(
        ErrorKind.SYNTAX_ERROR,
        Tokens.at(token),
        "The query has more than " + Limits.text(most) + " words and symbols",
        "Split it, or pass long lists as parameters.");
  }

  private CypherException tooDeep(Token token) {
    return text.syntaxError(
        Tokens.at(token), "The query nests more than " + Limits.NESTING + " deep");
  }

  private CypherException refusal(Token word) {
    String name = word.getText().toUpperCase(Locale.ROOT);
    String reason =
        word.getType() == CypherParser.DROP
            ? "Only a constraint or an index can be dropped."
            : "A query reads the one graph that it is given.";
    return text.error(ErrorKind.UNSUPPORTED, Tokens.at(word), name + " is not supported", reason);
  }

  private CypherException unexpected(RecognitionException failure) {
    Token token = failure.getOffendingToken();
    if (token.getType() == Token.EOF) {
      return text.syntaxError(Tokens.at(token), "The query ends too early");
    }
    String word = token.getText();
    List<String> clauses =
        List.of(
            "MATCH",
            "OPTIONAL",
            "WHERE",
            "WITH",
            "UNWIND",
            "RETURN",
            "ORDER",
            "LIMIT",
            "CREATE",
            "MERGE",
            "REMOVE",
            "DELETE");
    String hint = token.getType() == CypherLexer.NAME ? Spelling.hint(word, clauses) : "";
    return text.error(
        ErrorKind.SYNTAX_ERROR,
        Tokens.at(token),
        "Unexpected `" + Errors.shorten(word, 40) + "`",
        hint);
  }
}
