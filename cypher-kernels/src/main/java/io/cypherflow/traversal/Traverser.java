package io.cypherflow.traversal;

import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.path.Walks;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Stage;
import io.cypherflow.stored.StoreView;
import java.util.ArrayList;
import java.util.List;

/** Runs one fragment of a traversal for each work item, block or row. */
public final class Traverser implements Kernel {
  private final Frame frame;
  private final Mover first;
  private final List<Runnable> endings = new ArrayList<>();

  /** Whether it is a round of an iteration, through which finished paths only pass. */
  private final boolean resumes;

  public Traverser(Stage.Traverse stage, StoreView store, int task) {
    frame = new Frame(stage, store);
    first = new MoverFactory(frame, task, endings, Mover.END, false).chain(stage.moves());
    resumes =
        stage.moves().stream().anyMatch(move -> move instanceof Move.Walk walk && walk.resumes());
  }

  @Override
  public void handle(byte[] item, Output out) {
    if (resumes && !Walks.isActive(item)) {
      out.collect(item);
      return;
    }
    frame.out = out;
    frame.item = item;
    frame.setRow(item);
    first.run();
  }

  @Override
  public void finish(Output out) {
    frame.out = out;
    endings.forEach(Runnable::run);
    frame.memory.release();
  }
}
