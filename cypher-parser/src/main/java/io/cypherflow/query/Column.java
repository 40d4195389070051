package io.cypherflow.query;

/** An expression that a row can hold ready-made. */
public sealed interface Column extends Expr permits Variable, Attribute {
  /** The variable that it is, or belongs to. */
  Variable variable();
}
