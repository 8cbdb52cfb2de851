package org.airguide.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Ends a command with one line and an exit status. */
public final class CommandFailure extends Exception {
  static final int NO_RESULT = 1;
  static final int BAD_CALL = 2;

  private static final long serialVersionUID = 1;

  private final int status;

  private CommandFailure(int status, String message) {
    super(message);
    this.status = status;
  }

  /** The input was read, but held no result or failed a check. */
  public static CommandFailure noResult(String message) {
    return new CommandFailure(NO_RESULT, message);
  }

  /** The call was wrong, or its input cannot be read. */
  public static CommandFailure badCall(String message) {
    return new CommandFailure(BAD_CALL, message);
  }

  /** Ctrl-C came before a file was whole. */
  public static CommandFailure interrupted(Path file) {
    return noResult(
        "interrupted; " + file + (Files.exists(file) ? " stays as it was" : " was not written"));
  }

  /** An error finding, which is on the screen already, has named the cause. */
  static CommandFailure alreadyReported() {
    return new CommandFailure(BAD_CALL, "");
  }

  /** Words for an exception, where the JDK's own message is a bare file name or nothing. */
  public static String describe(IOException e) {
    if (e instanceof FileSystemException && ((FileSystemException) e).getReason() == null) {
      String reason = "cannot be used";
      if (e instanceof NoSuchFileException) {
        reason = "no such file or folder";
      } else if (e instanceof AccessDeniedException) {
        reason = "permission denied";
      } else if (e instanceof FileAlreadyExistsException) {
        reason = "a file of that name is in the way";
      }
      return e.getMessage() + ": " + reason;
    }
    return e.getMessage() == null ? e.toString() : e.getMessage();
  }

  int status() {
    return status;
  }
}
