package io.cypherflow.cli;

import io.cypherflow.files.Storage;
import java.io.IOException;
import java.io.Writer;

/**
 * Standard output for a command that has more to do than to print. Once the reader has gone, as
 * {@code head} does, the text is dropped and the command goes on to its saves.
 */
final class ClosablePipe extends Writer {
  private final Writer out;
  private boolean broken;

  ClosablePipe(Writer out) {
    this.out = out;
  }

  /** Java has no type for this failure, only the system's words for it. */
  static boolean isBroken(IOException failure) {
    return String.valueOf(failure.getMessage())
        .matches(".*(Broken pipe|pipe (has been|is being) (ended|closed)).*");
  }

  @Override
  public void write(char[] text, int from, int length) throws IOException {
    unlessBroken(() -> out.write(text, from, length));
  }

  @Override
  public void flush() throws IOException {
    unlessBroken(out::flush);
  }

  @Override
  public void close() throws IOException {
    unlessBroken(out::close);
  }

  private void unlessBroken(Storage.Change step) throws IOException {
    try {
      if (!broken) {
        step.run();
      }
    } catch (IOException e) {
      if (!isBroken(e)) {
        throw e;
      }
      broken = true;
    }
  }
}
