package org.airguide.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.airguide.cli.Invocation;
import picocli.CommandLine.Option;

/** Whose signatures on ATSC 3.0 signalling count. */
public final class SignatureOptions {
  private static final String PID = "org.airguide.atsc3";

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description =
          "Verify ATSC 3.0 signatures up to these root certificates, in PEM or DER. It may be repeated.")
  private List<Path> roots = new ArrayList<>();

  @Option(
      names = "--require-signatures",
      description = "Leave out ATSC 3.0 signalling that is not verified.")
  private boolean required;

  public void configure(Invocation invocation) {
    if (!roots.isEmpty()) {
      invocation.set(
          PID,
          "trust",
          roots.stream().map(file -> file.toAbsolutePath().toString()).toArray(String[]::new));
    }
    invocation.set(PID, "requireSignatures", required ? true : null);
  }
}
