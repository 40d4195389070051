package io.cypherflow.syntax;

import io.cypherflow.grammar.CypherLexer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;

/**
 * Cuts a file into statements, which end with {@code ;}, and commands such as {@code :param}. A
 * command ends with its line, unless a bracket is open.
 */
public final class Script {
  /** What the exports for the old neo4j-shell have on lines of their own, without a colon. */
  private static final Pattern BARE_COMMAND =
      Pattern.compile("(?i)(begin|commit|rollback|schema await)[ \\t]*([;\\r\\n]|//|$)");

  private static final Pattern COMMAND_WORD = Pattern.compile("^:?\\w*");
  private static final Pattern AUTO = Pattern.compile("(?i):auto\\b");
  private static final int LOOKAHEAD = 80;

  /**
   * One statement, or one command with a colon and its first word in lower case.
   *
   * @param line the line of the file on which the text starts, from 1
   */
  public record Entry(String text, int line) {
    public boolean isCommand() {
      return text.startsWith(":");
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final KeywordLexer lexer;
  private Token next;
  private boolean finished = true;

  private Script(String text) {
    lexer = new KeywordLexer(text);
    next = lexer.nextToken();
    while (next.getType() != Token.EOF) {
      if (isSemicolon(next)) {
        next = lexer.nextToken();
      } else if (comesNext(AUTO)) {
        // Neo4j's Browser wants this before a statement that has transactions of its own.
        lexer.nextToken();
        next = lexer.nextToken();
        finished = false;
      } else {
        readEntry();
      }
    }
  }

  /**
   * Whether the text is empty, ends with a semicolon outside strings and comments, or with a
   * command.
   */
  public static boolean isFinished(String script) {
    return new Script(script).finished;
  }

  public static List<Entry> split(String script) {
    return new Script(script).entries;
  }

  private boolean comesNext(Pattern start) {
    int from = next.getStartIndex();
    return start
        .matcher(next.getInputStream().getText(new Interval(from, from + LOOKAHEAD)))
        .lookingAt();
  }

  private void readEntry() {
    Token first = next;
    boolean command = first.getText().equals(":") || comesNext(BARE_COMMAND);
    CharStream text = first.getInputStream();
    int end = 0;
    int line = first.getLine();
    int open = 0;
    while (next.getType() != Token.EOF
        && !isSemicolon(next)
        && (!command || open > 0 || next.getLine() == line)) {
      if (next.getType() == CypherLexer.UNCLOSED) {
        // The string or comment takes the rest of the script.
        text.seek(text.size());
      } else if (command) {
        open += next.getText().matches("[\\[{]") ? 1 : next.getText().matches("[]}]") ? -1 : 0;
      }
      end = text.index() - 1;
      line = next.getLine();
      next = lexer.nextToken();
    }
    String written = text.getText(new Interval(first.getStartIndex(), end));
    entries.add(new Entry(command ? normalized(written) : written, first.getLine()));
    finished = (command && open <= 0) || isSemicolon(next);
  }

  private static String normalized(String command) {
    return COMMAND_WORD
        .matcher(command)
        .replaceFirst(word -> ":" + word.group().replace(":", "").toLowerCase(Locale.ROOT));
  }

  private static boolean isSemicolon(Token token) {
    return token.getText().equals(";");
  }
}
