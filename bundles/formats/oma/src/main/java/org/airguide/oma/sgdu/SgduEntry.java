package org.airguide.oma.sgdu;

import java.util.Optional;
import org.airguide.api.model.Span;
import org.jspecify.annotations.Nullable;

/** One entry of a unit: a fragment's bytes, and what the unit says about them. */
public final class SgduEntry {
  /** What the bytes are. */
  public enum Body {
    XML,
    SDP,
    USD,
    ADP,
    /** A metadata envelope of 3GPP TS 26.346, which holds fragments as text. */
    ENVELOPE_3GPP,
    ENVELOPE_3GPP2;

    /** Its {@code fragmentEncoding} in the published layout, which has no envelopes. */
    public int publishedEncoding() {
      return PublishedSgdu.BODIES.indexOf(this);
    }
  }

  private final long transportId;
  private final long version;
  private final Body body;
  private final byte[] bytes;

  // Each is set only on a fresh copy, before that is handed out.
  private String id = "";
  private Span validity = Span.ALWAYS;
  private int type;
  private @Nullable UpdateOperation operation;

  /** The bytes are not copied. */
  public SgduEntry(long transportId, long version, Body body, byte[] bytes) {
    this.transportId = transportId;
    this.version = version;
    this.body = body;
    this.bytes = bytes;
  }

  /** Adds what the published layout puts before a session description. */
  public SgduEntry withIdentity(String newId, Span newValidity) {
    SgduEntry copy = copy();
    copy.id = newId;
    copy.validity = newValidity;
    return copy;
  }

  /** Adds the published layout's {@code fragmentType}, which only a writer needs. */
  public SgduEntry withType(int number) {
    SgduEntry copy = copy();
    copy.type = number;
    return copy;
  }

  public SgduEntry with(UpdateOperation newOperation) {
    SgduEntry copy = copy();
    copy.operation = newOperation;
    return copy;
  }

  public long transportId() {
    return transportId;
  }

  public long version() {
    return version;
  }

  public Body body() {
    return body;
  }

  public byte[] bytes() {
    return bytes;
  }

  /** Empty unless the unit gives it. */
  public String id() {
    return id;
  }

  public Span validity() {
    return validity;
  }

  public int type() {
    return type;
  }

  public Optional<UpdateOperation> operation() {
    return Optional.ofNullable(operation);
  }

  private SgduEntry copy() {
    SgduEntry copy = new SgduEntry(transportId, version, body, bytes);
    copy.id = id;
    copy.validity = validity;
    copy.type = type;
    copy.operation = operation;
    return copy;
  }
}
