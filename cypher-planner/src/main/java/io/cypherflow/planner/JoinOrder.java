package io.cypherflow.planner;

/** Chooses how the parts of a pattern are put together. */
interface JoinOrder {
  JoinSpace.Partial join(JoinSpace space);
}
