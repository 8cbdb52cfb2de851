package org.airguide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import java.util.StringJoiner;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** Standard output for results, and standard error for the rest. Any thread may use it. */
public final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream err;
  private final Writer out;
  private final boolean showsProgress;
  private boolean progressShown;
  private volatile @Nullable IOException outputFailure;

  public Terminal(OutputStream stdout, OutputStream stderr, boolean showsProgress) {
    this.err = new PrintStream(stderr, true);
    this.out =
        new BufferedWriter(
            new OutputStreamWriter(new BufferedOutputStream(new Results(stdout), 1 << 16), UTF_8));
    this.showsProgress = showsProgress;
  }

  /** The process's own. The script says whether standard error is a terminal. */
  public static Terminal standard() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("airguide.terminal"));
  }

  /**
   * Standard output, as buffered UTF-8. Escaping is the caller's job. A failure may simply be
   * thrown on: the frame ends quietly if the reader has gone, and reports anything else.
   */
  public Writer out() {
    return out;
  }

  /** Prints a row of tab-separated values at once, each escaped. */
  public void row(Object... values) throws IOException {
    StringJoiner row = new StringJoiner("\t", "", "\n");
    for (Object value : values) {
      row.add(
          values.length == 1
              ? UntrustedText.forTerminal(value.toString())
              : cell(value.toString()));
    }
    out.write(row.toString());
    out.flush();
  }

  /**
   * Escapes one of a row's values. Readers take a leading quote for the start of a quoted value,
   * which swallows tabs and rows, so such a value is quoted as they expect (RFC 4180 2).
   */
  public static String cell(String value) {
    String text = UntrustedText.forTerminal(value);
    return text.startsWith("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  /** Prints one line on standard error, escaped. */
  public synchronized void say(String line) {
    clearProgress();
    print(UntrustedText.forTerminal(line) + "\n");
  }

  public boolean showsProgress() {
    return showsProgress;
  }

  /** Replaces the progress line, if standard error is a terminal. */
  public synchronized void progress(String line) {
    if (showsProgress) {
      // With wrapping off, a line of any width can be erased again.
      print(ERASE_LINE + "\033[?7l" + UntrustedText.forTerminal(line) + "\033[?7h");
      progressShown = true;
    }
  }

  public synchronized void clearProgress() {
    if (progressShown) {
      print(ERASE_LINE);
      progressShown = false;
    }
  }

  /** Whether the reader of standard output has gone, as {@code head} does. */
  public boolean isPipeClosed() {
    IOException failure = outputFailure;
    // The JDK gives no error number, and the text may be translated, but a full disk is no pipe.
    return failure != null
        && (String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
            || isPipe(Paths.get("/proc/self/fd/1")));
  }

  private static boolean isPipe(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().startsWith("pipe:");
    } catch (IOException notLinux) {
      return false;
    }
  }

  private void print(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    err.write(bytes, 0, bytes.length);
  }

  private final class Results extends OutputStream {
    private final OutputStream stdout;

    Results(OutputStream stdout) {
      this.stdout = stdout;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      clearProgress();
      try {
        stdout.write(bytes, offset, length);
      } catch (IOException e) {
        outputFailure = e;
        throw new IOException("cannot write to standard output: " + e.getMessage(), e);
      }
    }
  }
}
