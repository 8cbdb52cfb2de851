package org.airguide.base.io;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Writes and reads a text of any length, which {@link DataOutput} has no method for. */
public final class DataFields {
  /** So many characters always fit {@link DataOutput#writeUTF}. */
  private static final int RUN = 0xFFFF / 3;

  private DataFields() {}

  public static void writeText(DataOutput out, String text) throws IOException {
    for (int at = 0; at <= text.length(); at += RUN) {
      out.writeUTF(text.substring(at, Math.min(at + RUN, text.length())));
    }
  }

  public static String readText(DataInput in) throws IOException {
    String run = in.readUTF();
    String text = run;
    while (run.length() == RUN) {
      run = in.readUTF();
      text = text.concat(run);
    }
    return text;
  }
}
