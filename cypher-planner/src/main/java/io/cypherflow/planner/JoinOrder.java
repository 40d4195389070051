package io.cypherflow.planner;

/** Chooses how the parts of a pattern are put together. */
interface JoinOrder {
  JoinSpace.Candidate join(JoinSpace space);
}
