package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ShellTest {
  @TempDir Path folder;

  /** Types into the line editor, and gives what the shell has answered. */
  private String type(String keys) throws IOException {
    StringWriter out = new StringWriter();
    Main main = new Main(InputStream.nullInputStream(), out, new PrintWriter(out), false);
    ShellCommand shell = new ShellCommand();
    new CommandLine(shell).parseArgs("--history", folder.resolve("history").toString());
    shell.main = main;
    try (Session session = shell.graph.start(main);
        org.jline.terminal.Terminal terminal =
            new org.jline.terminal.impl.DumbTerminal(
                "test",
                "xterm",
                new ByteArrayInputStream(keys.getBytes(UTF_8)),
                OutputStream.nullOutputStream(),
                UTF_8)) {
      terminal.setSize(new org.jline.terminal.Size(100, 40));
      shell.converse(
          terminal, new StatementRunner(main, session, shell.graph, shell.options, null, null));
    }
    return out.toString();
  }

  @Test
  void aStatementSpansLinesAndTabCompletesItsNames() throws IOException {
    assertThat(
            type(
                ":param who => 'Eve'\rMATCH (p:Pers\t {na\t: $who})-[:stu\t]->(u)\rRETURN u.na\t + ';' AS x\r;\r"))
        .contains("'Uni Leipzig;'");
  }

  @Test
  void anErrorDoesNotEndTheShell() throws IOException {
    assertThat(type("RETURN x;\r:schema\r:exit\rRETURN 'unseen';\r"))
        .contains("Unknown variable", "(:Person)", "born: Integer")
        .doesNotContain("unseen");
  }

  @Test
  void itAsksBeforeItDropsUnsavedWork() throws IOException {
    assertThat(type("CREATE ();\r:exit\rn\rRETURN 'stayed';\r:exit\ry\rRETURN 'unseen';\r"))
        .contains("stayed")
        .doesNotContain("unseen");
  }

  @Test
  void theHistoryOutlivesTheShell() throws IOException {
    type("RETURN 'a\\\\b!' AS remembered;\r");
    assertThat(type("\u0010\r")).contains("remembered", "'a\\\\b!'");
  }

  @Test
  void pipedStatementsRunWithoutAnEditor() {
    assertThat(Outcome.of("RETURN x;\nRETURN 6 * 7;", "shell"))
        .matches(outcome -> outcome.status() == 1 && outcome.out().contains("42"));
  }
}
