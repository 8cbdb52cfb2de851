package org.airguide.oma.sgdu;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.format.versioned.VersionedSink;
import org.airguide.api.model.Span;

/**
 * The fragment ids that an origin's transport ids stand for (OMA SG 5.4.1.1), as one batch sees
 * them. They are kept as notes with the guide.
 */
public final class TransportIds {
  /** Past this, an id that the batch has bound counts as unknown until it has been applied. */
  private static final int MAX_CHARACTERS = 128 * 1024;

  private final VersionedSink sink;
  private final VersionedBatch batch;
  private final String origin;
  private final Map<Long, String> unapplied = new HashMap<>();
  private long characters;

  public TransportIds(VersionedSink sink, VersionedBatch batch, String origin) {
    this.sink = sink;
    this.batch = batch;
    this.origin = origin;
  }

  Optional<String> idOf(long transportId) throws IOException {
    String id = unapplied.get(transportId);
    return id == null
        ? sink.note(origin, transportId)
        : Optional.of(id).filter(known -> !known.isEmpty());
  }

  /** Binds the id of a unit's fragment, which a later entry of that unit may go by. */
  void bind(long transportId, String id, Span validity) throws IOException {
    characters += id.length();
    unapplied.put(transportId, characters > MAX_CHARACTERS ? "" : id);
    declare(batch, transportId, id, validity);
  }

  /** Binds an id that a descriptor declares. */
  public static void declare(VersionedBatch batch, long transportId, String id, Span validity)
      throws IOException {
    batch.putNote(transportId, id, validity.end().orElse(null));
  }
}
