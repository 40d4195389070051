package io.cypherflow.path;

/**
 * Goes through the steps from one numbered vertex, one at a time. Its fields are open, since they
 * are read for every step that a query takes.
 */
public abstract class Stepper {
  /** The numbers of an edge, of which the first three tell it from all others. */
  public static final int EDGE = 4;

  /** An edge, and then the vertex that it leads to. */
  public static final int HOP = EDGE + 1;

  /** The step at hand. */
  public final int[] hops;

  public int to;

  protected Stepper(int edges) {
    hops = new int[edges * HOP];
  }

  /** Another cursor over the same steps. */
  public abstract Stepper copy();

  public abstract void open(int vertex);

  /** Opens the end of another cursor's step. It may leave out steps that cannot follow that one. */
  public void openAfter(Stepper previous) {
    open(previous.to);
  }

  /** Moves to the next step that passes the guard's filter, if there is one. */
  public abstract boolean next();

  /** Makes the step at hand the one that expressions read. */
  public abstract void bind();

  /** At least as many as a vertex has steps. It ends the cursor's round. */
  public abstract long degree(int vertex);

  public static boolean isSameEdge(int[] first, int at, int[] second, int otherAt) {
    return first[at + 1] == second[otherAt + 1]
        && first[at + 2] == second[otherAt + 2]
        && first[at] == second[otherAt];
  }
}
