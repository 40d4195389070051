package io.cypherflow.packstream;

/** The first bytes of values, and the tags of the structures that are values. */
final class Markers {
  // The low four bits of these hold a size.
  static final int TINY_STRING = 0x80;
  static final int TINY_LIST = 0x90;
  static final int TINY_MAP = 0xA0;
  static final int STRUCTURE = 0xB0;

  static final int NULL = 0xC0;
  static final int FLOAT = 0xC1;
  static final int FALSE = 0xC2;
  static final int TRUE = 0xC3;

  // A number of one byte follows each of these. The next markers are for two, four and eight.
  static final int INTEGER = 0xC8;
  static final int BYTES = 0xCC;
  static final int STRING = 0xD0;
  static final int LIST = 0xD4;
  static final int MAP = 0xD8;

  static final int VERTEX = 'N';
  static final int EDGE = 'R';
  static final int EDGE_OF_PATH = 'r';
  static final int PATH = 'P';
  static final int DATE = 'D';
  static final int TIME = 'T';
  static final int LOCAL_TIME = 't';
  static final int DATE_TIME_AT_OFFSET = 'I';
  static final int DATE_TIME_IN_ZONE = 'i';
  static final int LOCAL_DATE_TIME = 'd';
  static final int DURATION = 'E';
  static final int POINT_2D = 'X';
  static final int POINT_3D = 'Y';

  private Markers() {}
}
