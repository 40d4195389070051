package io.cypherflow.kernel;

import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import java.util.List;
import java.util.function.BiFunction;

/** What a kernel sees of the task that it runs in. */
public interface Task {
  /** From zero. */
  int number();

  /**
   * Builds something from one of the stage's broadcast inputs, unless another task of this JVM has.
   * It may add pages.
   */
  <T> T broadcast(int input, BiFunction<List<Page>, PageArena, T> builder);

  /** Gives what adds one to the job's counter of this name. */
  Runnable counter(String name);
}
