package org.airguide.oma.sgdu;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.ConformanceChecks;
import org.airguide.oma.OmaContext;
import org.airguide.oma.OmaFinding;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.FragmentEncoding;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.fragment.FragmentValidator;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of one unit into a batch, and applies that. A piece that is faulty costs only
 * itself.
 */
public final class SgduApplier implements Sgdu.Entries, Closeable {
  /** Hears of what may be worth fetching. */
  public interface Listener {
    void becameStale(Key fragment);

    void previewChanged(String origin);
  }

  private final OmaContext context;
  private final Listener listener;
  private final VersionedBatch batch;
  private final TransportIds transportIds;
  private final LatestVersions latest;
  private final String origin;
  private final String where;
  private final OmaDialect dialect;

  private boolean needsRepeat;
  private boolean wholeFragments;

  public SgduApplier(
      OmaContext context, Listener listener, String origin, String where, OmaDialect dialect) {
    this.context = context;
    this.listener = listener;
    this.batch = context.versioned.batch(origin);
    this.transportIds = new TransportIds(context.versioned, batch, origin);
    this.latest = new LatestVersions(context.sink);
    this.origin = origin;
    this.where = where;
    this.dialect = dialect;
  }

  /** A server's pieces are whole unless they say otherwise, whatever is declared for the air. */
  public SgduApplier ofWholeFragments() {
    wholeFragments = true;
    return this;
  }

  /**
   * Applies what it has taken. An entry with an operation of its own is an update that lasts after
   * its unit has gone, so only its version counts, and not the object that it came in.
   */
  public void apply(CarryingObject carrier) throws IOException {
    batch.apply(carrier);
  }

  @Override
  public void close() throws IOException {
    batch.close();
  }

  /** Whether some piece could not be applied yet, so that the unit is to be asked for again. */
  public boolean needsRepeat() {
    return needsRepeat;
  }

  @Override
  public void take(SgduEntry entry) throws IOException {
    try {
      if (entry.body() == SgduEntry.Body.ENVELOPE_3GPP2) {
        report(
            OmaFinding.ENVELOPE,
            name(entry.transportId()),
            "left out: the 3GPP2 metadata envelope is not supported");
      } else if (entry.body() == SgduEntry.Body.ENVELOPE_3GPP) {
        EnvelopeReader.open(entry, context.xml.document(entry.bytes()), this);
      } else {
        read(
            wholeFragments && !entry.operation().isPresent()
                ? entry.with(UpdateOperation.REPLACE)
                : entry);
      }
    } catch (MalformedException e) {
      skipped(entry.transportId(), String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void skipped(long transportId, String cause) {
    report(OmaFinding.BAD_FRAGMENT, name(transportId), "left out: " + cause);
  }

  private void read(SgduEntry entry) throws IOException {
    XmlElement root =
        entry.body() == SgduEntry.Body.SDP || entry.bytes().length == 0
            ? null
            : context.xml.document(entry.bytes());
    FragmentEncoding encoding = encoding(entry, root);
    DialectElement own =
        new DialectElement(root != null && encoding.isGuideXml() ? root : XmlElement.of("", ""));
    String id = own.attribute("id").filter(text -> !text.isEmpty()).orElse(entry.id());
    if (root != null && context.xml.repairs() > 0) {
      report(OmaFinding.AMPERSAND, id, "an '&' that begins no reference was read as text");
    }
    Optional<Key> key =
        identify(entry, id, own.span("validFrom", "validTo").orElse(entry.validity()));
    if (!key.isPresent()) {
      return;
    }
    context
        .sink
        .audit()
        .ifPresent(
            audit -> {
              audit.placed(key.get(), entry.transportId(), where);
              if (!own.name().isEmpty()) {
                new ConformanceChecks(audit, where, key.get()).fragment(own);
              }
            });
    try {
      long version = version(own, entry);
      if (!entry.operation().isPresent() && awaitsOperation(key.get(), version)) {
        context.unidentified.add(origin, entry);
        needsRepeat = true;
        return;
      }
      UpdateOperation operation =
          entry.operation().isPresent()
              ? entry.operation().get()
              : declaredOperation(key.get(), version);
      if (operation == UpdateOperation.DELETE) {
        batch.delete(key.get().id(), version);
        latest.add(new FragmentRecord(key.get(), version, Span.ALWAYS, false, 0, new byte[0]));
      } else if (operation == UpdateOperation.REPLACE || operation == UpdateOperation.ADD) {
        if (operation == UpdateOperation.REPLACE || mayAdd(key.get(), version)) {
          offer(
              key.get(),
              version,
              entry.validity(),
              encoding,
              entry.bytes(),
              root,
              !entry.operation().isPresent());
        }
      } else {
        patch(key.get(), version, operation, encoding.isGuideXml() ? root : null);
      }
    } catch (MalformedException e) {
      report(OmaFinding.BAD_FRAGMENT, key.get().id(), "left out: " + e.getMessage());
    }
  }

  private FragmentEncoding encoding(SgduEntry entry, @Nullable XmlElement root) {
    if (entry.body() == SgduEntry.Body.USD || entry.body() == SgduEntry.Body.ADP) {
      return entry.body() == SgduEntry.Body.USD ? FragmentEncoding.USD : FragmentEncoding.ADP;
    }
    return root == null ? FragmentEncoding.SDP : FragmentEncoding.of(root, dialect);
  }

  /**
   * Only the draft has pieces with no id, so only its transport ids are worth the flash (5.4.1.1).
   */
  private Optional<Key> identify(SgduEntry entry, String id, Span validity) throws IOException {
    Optional<String> bound =
        dialect == OmaDialect.DRAFT ? transportIds.idOf(entry.transportId()) : Optional.empty();
    if (!id.isEmpty()) {
      Key key = new Key(origin, OmaContext.checkedId(id));
      if (dialect == OmaDialect.DRAFT && !bound.equals(Optional.of(id))) {
        transportIds.bind(entry.transportId(), id, validity);
      }
      return Optional.of(key);
    }
    if (dialect != OmaDialect.DRAFT) {
      throw new MalformedException("it has no id");
    }
    if (!bound.isPresent()) {
      report(
          OmaFinding.UNBOUND,
          name(entry.transportId()),
          "it waits for a descriptor to give its id");
      context.unidentified.add(origin, entry);
      needsRepeat = true;
    }
    return bound.map(known -> new Key(origin, known));
  }

  private static long version(DialectElement own, SgduEntry entry) throws MalformedException {
    Optional<String> text = own.attribute("version");
    long version = text.isPresent() ? XmlValues.unsigned(text.get()).orElse(-1) : entry.version();
    if (version >>> 32 != 0) {
      throw new MalformedException(
          "its version '" + UntrustedText.excerpt(text.orElse("")) + "' is no 32-bit number");
    }
    return version;
  }

  /**
   * Where a descriptor gave the last version's operation, the next may be only a part, so it waits
   * for its own.
   */
  private boolean awaitsOperation(Key key, long version) throws IOException {
    if (dialect != OmaDialect.DRAFT
        || context.versioned.declaredOperation(key, version).isPresent()) {
      return false;
    }
    Optional<FragmentRecord> held = latest.of(key);
    return held.isPresent()
        && SerialNumbers.isAfter(version, held.get().version(), 32)
        && context.versioned.declaredOperation(key, held.get().version()).isPresent();
  }

  private UpdateOperation declaredOperation(Key key, long version) throws IOException {
    OptionalInt number =
        dialect == OmaDialect.DRAFT
            ? context.versioned.declaredOperation(key, version)
            : OptionalInt.empty();
    return UpdateOperation.of(number.orElse(-1)).orElse(UpdateOperation.REPLACE);
  }

  /**
   * An addition of what is held is refused, unless a gap in the versions shows that its deletion
   * was missed.
   */
  private boolean mayAdd(Key key, long version) throws IOException {
    Optional<FragmentRecord> held = latest.of(key).filter(record -> record.bytes().length > 0);
    if (held.isPresent() && follows(version, held.get()) && !held.get().isStale()) {
      report(
          OmaFinding.BAD_UPDATE,
          key.id(),
          "left out: version " + version + " adds a fragment that is already held");
      return false;
    }
    return true;
  }

  private void patch(Key key, long version, UpdateOperation operation, @Nullable XmlElement patch)
      throws IOException {
    Optional<FragmentRecord> held = latest.of(key);
    if (held.isPresent() && !SerialNumbers.isAfter(version, held.get().version(), 32)) {
      return;
    }
    if (!held.isPresent() || held.get().bytes().length == 0 || !follows(version, held.get())) {
      batch.markStale(key.id(), version);
      listener.becameStale(key);
      needsRepeat = true;
      report(
          OmaFinding.MISSED_UPDATE,
          key.id(),
          "version " + version + " changes a version that has not arrived, and is asked for again");
      return;
    }
    FragmentRecord base = held.get();
    try {
      FragmentEncoding encoding = FragmentEncoding.of(base);
      if (patch == null || !encoding.isGuideXml()) {
        throw new MalformedException("only the guide's own XML can be changed in parts");
      }
      XmlElement old = context.xml.document(base.bytes());
      if (!old.name().equals(patch.name())) {
        throw new MalformedException(
            "it is a "
                + UntrustedText.excerpt(patch.name())
                + ", but changes a "
                + UntrustedText.excerpt(old.name()));
      }
      byte[] bytes = XmlWriter.document(FragmentPatch.apply(operation, old, patch, version));
      checkLimit(bytes.length, context.settings.maxFragment, "bytes for a fragment");
      // Read back, so that what is stored is known to be within the reader's limits.
      offer(key, version, Span.ALWAYS, encoding, bytes, context.xml.document(bytes), false);
    } catch (MalformedException e) {
      batch.markStale(key.id(), version);
      listener.becameStale(key);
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
      FragmentEncoding encoding,
      byte[] bytes,
      @Nullable XmlElement root,
      boolean carried)
      throws IOException {
    Span validity =
        root != null && encoding.isGuideXml()
            ? new DialectElement(root).span("validFrom", "validTo").orElse(given)
            : given;
    FragmentRecord record =
        new FragmentRecord(key, version, validity, false, encoding.context(), bytes);
    Fragment fragment =
        root == null ? FragmentTypes.decode(record, context.xml) : FragmentTypes.of(record, root);
    FragmentValidator.check(
        fragment, fault -> report(OmaFinding.BAD_VALUE, key.id(), "ignored: " + fault));
    batch.offer(record, fragment, carried);
    if (dialect == OmaDialect.DRAFT) {
      latest.add(record);
    }
    if (fragment instanceof Preview) {
      listener.previewChanged(origin);
    }
  }

  private static boolean follows(long version, FragmentRecord held) {
    return version == ((held.version() + 1) & 0xFFFFFFFFL);
  }

  private static String name(long transportId) {
    return "with transport id " + transportId;
  }

  private void report(FindingCode code, String fragment, String detail) {
    context.findings.report(code, where + ", fragment " + UntrustedText.excerpt(fragment), detail);
  }
}
