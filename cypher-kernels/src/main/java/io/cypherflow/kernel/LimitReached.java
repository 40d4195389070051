package io.cypherflow.kernel;

/**
 * Says that a kernel wants no more rows. It unwinds the kernels before it in its task, which then
 * get no more input and do not finish, and the job goes on with what has been passed on.
 */
public final class LimitReached extends RuntimeException {
  private static final long serialVersionUID = 1;

  public LimitReached() {
    super(null, null, false, false);
  }
}
