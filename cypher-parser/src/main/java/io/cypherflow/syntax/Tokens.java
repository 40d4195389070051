package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.grammar.CypherParser;
import java.util.Locale;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.tree.ParseTree;

/** Reads positions, names and literal values from tokens. */
final class Tokens {
  private Tokens() {}

  static Position at(Token token) {
    return new Position(token.getLine(), token.getCharPositionInLine() + 1);
  }

  static Position at(ParserRuleContext rule) {
    return at(rule.getStart());
  }

  /** The text exactly as typed, with its blanks. */
  static String verbatim(ParserRuleContext rule) {
    Interval span = Interval.of(rule.getStart().getStartIndex(), rule.getStop().getStopIndex());
    return rule.getStart().getInputStream().getText(span);
  }

  static String name(ParseTree rule) {
    String text = rule.getText();
    return text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text;
  }

  static Syntax.Name variable(CypherParser.VariableContext rule) {
    return new Syntax.Name(at(rule), name(rule));
  }

  static long integer(Token token, boolean negative, QueryText text) {
    String digits = token.getText().replace("_", "").toLowerCase(Locale.ROOT);
    boolean prefixed = digits.startsWith("0x") || digits.startsWith("0o");
    int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0") ? 8 : 10;
    try {
      return Long.parseLong((negative ? "-" : "") + digits.substring(prefixed ? 2 : 0), radix);
    } catch (NumberFormatException e) {
      throw text.syntaxError(at(token), "Not a valid 64-bit integer");
    }
  }

  static double decimal(Token token, QueryText text) {
    double value = Double.parseDouble(token.getText().replace("_", ""));
    if (Double.isInfinite(value)) {
      throw text.syntaxError(at(token), "This number is too large for a float");
    }
    return value;
  }

  static String string(Token token, QueryText text) {
    String quoted = token.getText();
    StringBuilder value = new StringBuilder();
    int i = 1;
    while (i < quoted.length() - 1) {
      char c = quoted.charAt(i++);
      if (c != '\\') {
        value.append(c);
        continue;
      }
      char escape = quoted.charAt(i++);
      int simple = "tbnrf'\"\\".indexOf(escape);
      if (simple >= 0) {
        value.append("\t\b\n\r\f'\"\\".charAt(simple));
      } else if (escape == 'u') {
        String hex = quoted.substring(i, Math.min(i + 4, quoted.length()));
        if (!hex.matches("\\p{XDigit}{4}")) {
          throw text.syntaxError(
              at(token), "This string has a \\u without four hexadecimal digits");
        }
        value.append((char) Integer.parseInt(hex, 16));
        i += 4;
      } else {
        // Kept, as in Neo4j, so that '\d' reaches a regular expression.
        value.append(c).append(escape);
      }
    }
    return value.toString();
  }
}
