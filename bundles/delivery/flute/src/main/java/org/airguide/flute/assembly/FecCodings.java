package org.airguide.flute.assembly;

import java.util.HashMap;
import java.util.Optional;
import java.util.function.IntFunction;
import org.airguide.api.delivery.Loss;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecScheme;
import org.airguide.fec.Layout;
import org.airguide.flute.Limits;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** Reads an object's FEC parameters, and refuses those that are unknown or past a limit. */
public final class FecCodings {
  private static final long MOST_SYMBOLS = 1 << 26;

  private final Limits limits;
  private final ObjectStorage storage;
  private final IntFunction<Optional<FecScheme>> schemes;

  FecCodings(Limits limits, ObjectStorage storage, IntFunction<Optional<FecScheme>> schemes) {
    this.limits = limits;
    this.storage = storage;
    this.schemes = schemes;
  }

  /** Reads the coding in the content of EXT_FTI. */
  public Coding read(int encodingId, byte[] oti) throws RefusedException {
    FecScheme scheme = scheme(encodingId);
    try {
      return checked(scheme.read(oti));
    } catch (FecException e) {
      throw unusable(scheme, e);
    }
  }

  /** Reads the coding in a description, or gives null if it lacks the parameters. */
  public @Nullable Coding read(int encodingId, FileDescription description, long length)
      throws RefusedException {
    FecScheme scheme = scheme(encodingId);
    if (length < 0 || !description.hasSymbolLength()) {
      return null;
    }
    try {
      return checked(scheme.read(length, new HashMap<>(description.attributes())));
    } catch (FecException e) {
      throw unusable(scheme, e);
    }
  }

  public void checkLength(long length) throws RefusedException {
    if (length > limits.objectBytes()) {
      throw RefusedException.limit(
          "its " + length + " bytes are past the object limit of " + limits.objectBytes());
    }
  }

  private Coding checked(Coding coding) throws RefusedException {
    Layout layout = coding.layout();
    checkLength(layout.transferLength());
    storage.checkFits(layout.transferLength());
    if (layout.symbols() > MOST_SYMBOLS) {
      throw RefusedException.limit(
          "its " + layout.symbols() + " symbols are past the limit of " + MOST_SYMBOLS);
    }
    return coding;
  }

  private FecScheme scheme(int encodingId) throws RefusedException {
    Optional<FecScheme> scheme = schemes.apply(encodingId);
    if (!scheme.isPresent()) {
      throw new RefusedException(
          FluteFinding.FEC_UNKNOWN,
          Loss.REFUSED,
          "FEC Encoding ID "
              + encodingId
              + " ("
              + registeredName(encodingId)
              + ") is not supported");
    }
    return scheme.get();
  }

  private static RefusedException unusable(FecScheme scheme, FecException cause) {
    return new RefusedException(
        FluteFinding.FEC_PARAMETERS,
        Loss.REFUSED,
        "FEC Encoding ID "
            + scheme.encodingId()
            + " ("
            + scheme.name()
            + "): "
            + cause.getMessage());
  }

  private static String registeredName(int encodingId) {
    switch (encodingId) {
      case 1:
        return "Raptor";
      case 2:
        return "Reed-Solomon over GF(2^m)";
      case 3:
        return "LDPC-Staircase";
      case 4:
        return "LDPC-Triangle";
      case 5:
        return "Reed-Solomon over GF(2^8)";
      case 6:
        return "RaptorQ";
      case 128:
        return "Small Block, Large Block and Expandable";
      case 129:
        return "Small Block Systematic";
      case 130:
        return "Compact FEC";
      default:
        return "no known scheme";
    }
  }
}
