package org.airguide.oma;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.Carriage;
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Span;
import org.airguide.oma.model.Checks;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.model.Encoding;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Envelope;
import org.airguide.oma.unit.Operation;
import org.airguide.oma.unit.Patch;
import org.airguide.oma.unit.Piece;
import org.airguide.oma.unit.Unit;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Serial;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** Applies the pieces of one unit to the store. A piece that is faulty costs only itself. */
final class Updater implements Unit.Pieces {
  private final Workbench bench;
  private final Changes changes;
  private final String origin;
  private final String where;
  private final Dialect dialect;
  private Carriage carriage = Carriage.NONE;
  private boolean needsRepeat;
  private boolean wholeFragments;

  Updater(Workbench bench, Changes changes, String origin, String where, Dialect dialect) {
    this.bench = bench;
    this.changes = changes;
    this.origin = origin;
    this.where = where;
    this.dialect = dialect;
  }

  /** A server's pieces are whole unless they say otherwise, whatever is declared for the air. */
  Updater ofWholeFragments() {
    wholeFragments = true;
    return this;
  }

  /**
   * Names the object that the pieces come in. A piece with an operation of its own is an update
   * that lasts after its unit has gone, so only its version counts.
   */
  Updater carriedBy(Carriage object) {
    carriage = object;
    return this;
  }

  /** Whether some piece could not be applied yet, so that the unit is to be asked for again. */
  boolean needsRepeat() {
    return needsRepeat;
  }

  @Override
  public void take(Piece piece) throws IOException {
    try {
      if (piece.body() == Piece.Body.ENVELOPE_3GPP2) {
        report(
            OmaFinding.ENVELOPE,
            name(piece.transportId()),
            "left out: the 3GPP2 metadata envelope is not supported");
      } else if (piece.body() == Piece.Body.ENVELOPE_3GPP) {
        Envelope.open(piece, bench.xml.document(piece.bytes()), this);
      } else {
        apply(
            wholeFragments && !piece.operation().isPresent()
                ? piece.with(Operation.REPLACE)
                : piece);
      }
    } catch (MalformedException e) {
      skipped(piece.transportId(), String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void skipped(long transportId, String cause) {
    report(OmaFinding.BAD_FRAGMENT, name(transportId), "left out: " + cause);
  }

  private void apply(Piece piece) throws IOException {
    XmlElement root =
        piece.body() == Piece.Body.SDP || piece.bytes().length == 0
            ? null
            : bench.xml.document(piece.bytes());
    Encoding encoding = encoding(piece, root);
    Node own = new Node(root != null && encoding.isGuideXml() ? root : XmlElement.of("", ""));
    String id = own.attribute("id").filter(text -> !text.isEmpty()).orElse(piece.id());
    if (root != null && bench.xml.repairs() > 0) {
      report(OmaFinding.AMPERSAND, id, "an '&' that begins no reference was read as text");
    }
    Optional<Key> key =
        identify(piece, id, own.span("validFrom", "validTo").orElse(piece.validity()));
    if (!key.isPresent()) {
      return;
    }
    changes
        .audit()
        .ifPresent(
            audit -> {
              audit.placed(key.get(), piece.transportId(), where);
              if (!own.name().isEmpty()) {
                new Breaches(audit, where, key.get()).fragment(own);
              }
            });
    try {
      long version = version(own, piece);
      if (!piece.operation().isPresent() && awaitsOperation(key.get(), version)) {
        bench.orphans.add(origin, piece);
        needsRepeat = true;
        return;
      }
      Operation operation =
          piece.operation().isPresent()
              ? piece.operation().get()
              : declaredOperation(key.get(), version);
      if (operation == Operation.DELETE) {
        changes.delete(key.get(), version);
      } else if (operation == Operation.REPLACE || operation == Operation.ADD) {
        if (operation == Operation.REPLACE || mayAdd(key.get(), version)) {
          offer(
              key.get(),
              version,
              piece.validity(),
              encoding,
              piece.bytes(),
              root,
              piece.operation().isPresent() ? Carriage.NONE : carriage);
        }
      } else {
        patch(key.get(), version, operation, encoding.isGuideXml() ? root : null);
      }
    } catch (MalformedException e) {
      report(OmaFinding.BAD_FRAGMENT, key.get().id(), "left out: " + e.getMessage());
    }
  }

  private Encoding encoding(Piece piece, @Nullable XmlElement root) {
    if (piece.body() == Piece.Body.USD || piece.body() == Piece.Body.ADP) {
      return piece.body() == Piece.Body.USD ? Encoding.USD : Encoding.ADP;
    }
    return root == null ? Encoding.SDP : Encoding.of(root, dialect);
  }

  /**
   * Only the draft has pieces with no id, so only its transport ids are worth the flash (5.4.1.1).
   */
  private Optional<Key> identify(Piece piece, String id, Span validity) throws IOException {
    Optional<String> bound =
        dialect == Dialect.DRAFT ? changes.bound(origin, piece.transportId()) : Optional.empty();
    if (!id.isEmpty()) {
      Key key = new Key(origin, Workbench.checkedId(id));
      if (dialect == Dialect.DRAFT && !bound.equals(Optional.of(id))) {
        changes.bind(piece.transportId(), key, validity.end().orElse(null));
      }
      return Optional.of(key);
    }
    if (dialect != Dialect.DRAFT) {
      throw new MalformedException("it has no id");
    }
    if (!bound.isPresent()) {
      report(
          OmaFinding.UNBOUND,
          name(piece.transportId()),
          "it waits for a descriptor to give its id");
      bench.orphans.add(origin, piece);
      needsRepeat = true;
    }
    return bound.map(known -> new Key(origin, known));
  }

  private static long version(Node own, Piece piece) throws MalformedException {
    Optional<String> text = own.attribute("version");
    long version = text.isPresent() ? Values.unsigned(text.get()).orElse(-1) : piece.version();
    if (version >>> 32 != 0) {
      throw new MalformedException(
          "its version '" + Text.excerpt(text.orElse("")) + "' is no 32-bit number");
    }
    return version;
  }

  /**
   * Where a descriptor gave the last version's operation, the next may be only a part, so it waits
   * for its own.
   */
  private boolean awaitsOperation(Key key, long version) throws IOException {
    if (dialect != Dialect.DRAFT || changes.declaredOperation(key, version).isPresent()) {
      return false;
    }
    Optional<FragmentRecord> held = changes.newest(key);
    return held.isPresent()
        && Serial.isAfter(version, held.get().version(), 32)
        && changes.declaredOperation(key, held.get().version()).isPresent();
  }

  private Operation declaredOperation(Key key, long version) throws IOException {
    OptionalInt number =
        dialect == Dialect.DRAFT ? changes.declaredOperation(key, version) : OptionalInt.empty();
    return Operation.of(number.orElse(-1)).orElse(Operation.REPLACE);
  }

  /**
   * An addition of what is held is refused, unless a gap in the versions shows that its deletion
   * was missed.
   */
  private boolean mayAdd(Key key, long version) throws IOException {
    Optional<FragmentRecord> held = changes.newest(key).filter(record -> record.bytes().length > 0);
    if (held.isPresent() && follows(version, held.get()) && !held.get().isStale()) {
      report(
          OmaFinding.BAD_UPDATE,
          key.id(),
          "left out: version " + version + " adds a fragment that is already held");
      return false;
    }
    return true;
  }

  private void patch(Key key, long version, Operation operation, @Nullable XmlElement patch)
      throws IOException {
    Optional<FragmentRecord> held = changes.newest(key);
    if (held.isPresent() && !Serial.isAfter(version, held.get().version(), 32)) {
      return;
    }
    if (!held.isPresent() || held.get().bytes().length == 0 || !follows(version, held.get())) {
      changes.markStale(key, version);
      bench.noteStale(key);
      needsRepeat = true;
      report(
          OmaFinding.MISSED_UPDATE,
          key.id(),
          "version " + version + " changes a version that has not arrived, and is asked for again");
      return;
    }
    FragmentRecord base = held.get();
    try {
      Encoding encoding = Encoding.of(base);
      if (patch == null || !encoding.isGuideXml()) {
        throw new MalformedException("only the guide's own XML can be changed in parts");
      }
      XmlElement old = bench.xml.document(base.bytes());
      if (!old.name().equals(patch.name())) {
        throw new MalformedException(
            "it is a "
                + Text.excerpt(patch.name())
                + ", but changes a "
                + Text.excerpt(old.name()));
      }
      byte[] bytes = XmlWriter.document(Patch.apply(operation, old, patch, version));
      if (bytes.length > bench.settings.maxFragment) {
        throw new MalformedException(
            "past the limit of " + bench.settings.maxFragment + " bytes for a fragment");
      }
      // Read back, so that what is stored is known to be within the reader's limits.
      offer(key, version, Span.ALWAYS, encoding, bytes, bench.xml.document(bytes), Carriage.NONE);
    } catch (MalformedException e) {
      changes.markStale(key, version);
      bench.noteStale(key);
      report(
          OmaFinding.BAD_UPDATE,
          key.id(),
          "version " + version + " is left out: " + e.getMessage());
    }
  }

  private void offer(
      Key key,
      long version,
      Span given,
      Encoding encoding,
      byte[] bytes,
      @Nullable XmlElement root,
      Carriage object)
      throws IOException {
    Span validity =
        root != null && encoding.isGuideXml()
            ? new Node(root).span("validFrom", "validTo").orElse(given)
            : given;
    FragmentRecord record =
        new FragmentRecord(key, version, validity, false, encoding.context(), bytes);
    Fragment fragment =
        root == null ? FragmentTypes.decode(record, bench.xml) : FragmentTypes.of(record, root);
    Checks.check(fragment, fault -> report(OmaFinding.BAD_VALUE, key.id(), "ignored: " + fault));
    changes.offer(record, fragment, object);
    if (fragment instanceof Preview) {
      bench.previewed.add(origin);
    }
  }

  private static boolean follows(long version, FragmentRecord held) {
    return version == ((held.version() + 1) & 0xFFFFFFFFL);
  }

  private static String name(long transportId) {
    return "with transport id " + transportId;
  }

  private void report(FindingCode code, String fragment, String detail) {
    bench.findings.report(code, where + ", fragment " + Text.excerpt(fragment), detail);
  }
}
