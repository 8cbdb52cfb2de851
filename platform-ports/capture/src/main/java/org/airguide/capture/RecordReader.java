package org.airguide.capture;

import java.io.IOException;

/** Reads the records of one capture file format. */
interface RecordReader {
  /** Reads what precedes the first record. If that fails, nothing can be read. */
  void readHeader() throws IOException;

  /** Reads one record. If that fails, the next cannot be found. */
  void readRecord() throws IOException;

  /** Fails if the capture, now ended, was of no link type that can be read. */
  default void finish() throws IOException {}
}
