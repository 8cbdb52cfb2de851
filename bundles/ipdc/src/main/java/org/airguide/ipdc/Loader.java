package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.Cargo;
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.InitMessage;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.container.Piece;
import org.airguide.ipdc.model.AcquisitionFragment;
import org.airguide.ipdc.model.Checks;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.ipdc.model.Vocabulary;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Sdp;
import org.airguide.wire.Text;
import org.airguide.wire.model.Pictures;
import org.airguide.wire.model.SdpDescription;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** Puts fragments into one list of the store. A faulty fragment costs only itself. */
final class Loader implements Container.Sink {
  /** In base64 it must fit one run of XML text. */
  private static final int MAX_ENVELOPED = 750_000;

  /** The session of each file that the acquisitions name. */
  final Map<String, Session> files = new HashMap<>();

  /** Those of the files that are session descriptions. */
  final Set<String> sdpUris = new HashSet<>();

  private final Workbench bench;
  private final Changes changes;
  private final Cargo cargo;
  private final Key list;
  private final Vocabulary vocabulary;
  private final String where;
  private Predicate<String> wanted = id -> true;
  private boolean saved;
  private long inflated;

  Loader(Workbench bench, Changes changes, Key list, Vocabulary vocabulary, String where)
      throws IOException {
    this.bench = bench;
    this.changes = changes;
    this.cargo = changes.carry(list);
    this.list = list;
    this.vocabulary = vocabulary;
    this.where = where;
  }

  /** Reads what the fragments of a guide take from its init container. */
  static Vocabulary vocabularyOf(Workbench bench, Container container, InitMessage init)
      throws IOException {
    Vocabulary vocabulary = new Vocabulary(init.prefixes);
    int limit = bench.settings.maxFragment;
    AtomicBoolean found = new AtomicBoolean();
    container.forEach(
        limit,
        piece -> {
          if (piece.type == Piece.MAIN && !found.getAndSet(true)) {
            vocabulary.learn(bench.xml.document(vocabulary.declare(piece.content(limit))));
          }
        });
    return vocabulary;
  }

  /** A record's context: it says whether the fragment that a delivery list names is held. */
  static int contextOf(String md5) {
    return Long.hashCode(Hash.of(md5));
  }

  /** The id of a fragment that has none, as an event or a purchase may. */
  static String unnamed(String md5) {
    return "unnamed:" + Long.toHexString(Hash.of(md5));
  }

  /**
   * Takes those of a container's fragments whose ids a test picks.
   *
   * @param isSaved whether it is a saved file, of which no round will tell which copy is right
   */
  void load(Container container, Predicate<String> test, boolean isSaved) throws IOException {
    saved = isSaved;
    wanted = test;
    container.forEach(bench.settings.maxFragment, this);
  }

  @Override
  public void take(Piece piece) throws IOException {
    take(piece, Optional.empty());
  }

  /** Takes a fragment, with the MD5 that a delivery list knows it by. */
  void take(Piece piece, Optional<String> listedMd5) throws IOException {
    if (inflated > bench.settings.maxObject) {
      throw new MalformedException(
          "its fragments are past the limit of "
              + bench.settings.maxObject
              + " bytes for a guide object");
    }
    byte[] bytes = new byte[0];
    try {
      inflated += bench.settings.maxFragment;
      bytes = piece.content(bench.settings.maxFragment);
      inflated += bytes.length - bench.settings.maxFragment;
      String md5 = listedMd5.isPresent() ? listedMd5.get() : Md5.of(bytes);
      // The store's versions have 32 bits.
      long version = (long) piece.version << 24;
      if (piece.type == Piece.AUXILIARY) {
        auxiliary(piece, bytes, version, contextOf(md5));
      } else {
        bytes = vocabulary.declare(bytes);
        XmlElement root = bench.xml.document(bytes);
        if (bench.xml.repairs() > 0) {
          bench.findings.report(
              IpdcFinding.VALUE,
              where,
              "fragment " + piece.number + " has a bare &, which is read as text");
        }
        xml(root, bytes, version, md5);
      }
    } catch (MalformedException e) {
      Optional<String> id = piece.type == Piece.AUXILIARY ? Optional.of(piece.uri) : idIn(bytes);
      bench.findings.report(
          IpdcFinding.FRAGMENT,
          where,
          "fragment "
              + id.map(Text::excerpt).orElse(Integer.toString(piece.number))
              + " is left out: "
              + e.getMessage());
      Optional<FragmentRecord> last =
          id.filter(wanted).isPresent() ? changes.newest(list.sibling(id.get())) : Optional.empty();
      if (last.isPresent()) {
        keep(last.get().key().id(), last.get().context());
      }
    }
  }

  @Override
  public void unknown(int number, int kind) {
    bench.findings.report(
        IpdcFinding.PRIVATE,
        where,
        "fragment " + number + " is of the unknown kind " + kind + ", and is passed over");
  }

  /** Lists a fragment that is held, with its parts. */
  void keep(String id, int context) throws IOException {
    cargo.keep(list.sibling(id), context);
    for (String part : EsgTypes.partIdsOf(id)) {
      cargo.keep(list.sibling(part), context);
    }
    Optional<FragmentRecord> held =
        changes
            .newest(list.sibling(id))
            .filter(record -> new String(record.bytes(), ISO_8859_1).contains("SDPStream"));
    if (held.isPresent()) {
      noteFiles(EsgTypes.decode(held.get(), bench.xml));
    }
  }

  /** Puts the list in force. The mark's lowest bit is set if the list names files. */
  long finish(long mark, String carrier) throws IOException {
    long given = (mark & ~1L) | (files.isEmpty() ? 0 : 1);
    cargo.finish(given, carrier);
    return given;
  }

  private void xml(XmlElement sent, byte[] bytes, long version, String md5) throws IOException {
    if (sent.name().equals(EsgTypes.MAIN)) {
      // It may hold the guide's first state.
      for (XmlElement table :
          sent.child("ESG").map(XmlElement::children).orElse(Collections.emptyList())) {
        for (XmlElement inner : table.children()) {
          byte[] own = XmlWriter.document(inner);
          if (!inner.name().equals(EsgTypes.MAIN)) {
            take(Piece.xml(0, (int) (version >> 24), 0, own));
          }
        }
      }
    }
    Optional<XmlElement> completed = vocabulary.complete(sent);
    XmlElement root = completed.orElse(sent);
    Optional<String> named = EsgTypes.idOf(root);
    int type = EsgTypes.numberOf(root.name());
    if (!named.isPresent() && type >= 0 && !root.name().matches("ScheduleEvent|Purchase")) {
      throw new MalformedException("a " + root.name() + " has no id");
    }
    if (named.isPresent() && type != Piece.MAIN && !wanted.test(named.get())) {
      return;
    }
    String id = named.orElseGet(() -> unnamed(md5));
    put(id, root, completed.map(XmlWriter::document).orElse(bytes), version, contextOf(md5));
    for (Map.Entry<String, XmlElement> part : EsgTypes.partsOf(id, root).entrySet()) {
      put(
          part.getKey(),
          part.getValue(),
          XmlWriter.document(part.getValue()),
          version,
          contextOf(md5));
    }
  }

  private void put(String id, XmlElement root, byte[] bytes, long version, int context)
      throws IOException {
    if (bytes.length > 2L * bench.settings.maxFragment) {
      throw new MalformedException(
          "with its terms spelled out, it is past the limit for a fragment");
    }
    FragmentRecord record =
        new FragmentRecord(
            list.sibling(id), version, EsgTypes.validityOf(root), false, context, bytes);
    Fragment fragment = EsgTypes.of(record, root);
    Checks.check(
        fragment,
        fault -> bench.findings.report(IpdcFinding.VALUE, where, Text.excerpt(id) + ": " + fault));
    if (cargo.put(record, fragment) && saved) {
      bench.findings.report(
          IpdcFinding.CONFLICT,
          where,
          "its fragment "
              + Text.excerpt(id)
              + " replaces a different one with that id and version "
              + (version >> 24)
              + " from another container");
    }
    noteFiles(fragment);
  }

  private void noteFiles(Fragment fragment) throws MalformedException {
    if (fragment instanceof AcquisitionFragment) {
      files.putAll(((AcquisitionFragment) fragment).fileSessions());
      sdpUris.addAll(((AcquisitionFragment) fragment).sdpUris());
    }
  }

  /** A picture becomes a logo, and what is no description is kept in the envelope of 7.4.7. */
  private void auxiliary(Piece piece, byte[] bytes, long version, int context) throws IOException {
    if (piece.uri.isEmpty() || piece.uri.length() > EsgTypes.MAX_ID) {
      throw new MalformedException(
          "its URI is empty, or past the limit of " + EsgTypes.MAX_ID + " characters");
    } else if (!wanted.test(piece.uri)) {
      return;
    }
    if (piece.mediaType.equalsIgnoreCase("application/sdp")
        || Sdp.startsLikeSdp(new String(bytes, 0, Math.min(bytes.length, 64), UTF_8))) {
      FragmentRecord record =
          new FragmentRecord(list.sibling(piece.uri), version, Span.ALWAYS, false, context, bytes);
      cargo.put(record, SdpDescription.of(record, new String(bytes, UTF_8)));
    } else if (XmlReader.rootOf(bytes).equals(EsgTypes.PROCEDURE)) {
      put(piece.uri, bench.xml.document(bytes), bytes, version, context);
    } else {
      XmlElement envelope =
          XmlElement.of("", "metadataEnvelope")
              .withAttribute("metadataURI", piece.uri)
              .withAttribute("mimetype", piece.mediaType);
      if (Pictures.isPicture(bytes) && bytes.length <= Pictures.MAX_BYTES) {
        changes.keepPicture(list.origin(), piece.uri, bytes);
      } else if (bytes.length > MAX_ENVELOPED) {
        throw new MalformedException(
            "past the limit of " + MAX_ENVELOPED + " bytes for data that is no picture");
      } else {
        envelope =
            envelope.plus(
                XmlElement.of("", "AuxData").withText(Base64.getEncoder().encodeToString(bytes)));
      }
      put(piece.uri, envelope, XmlWriter.document(envelope), version, context);
    }
  }

  /** The id on the root of XML that may be broken further on. */
  private Optional<String> idIn(byte[] bytes) {
    try {
      bench.xml.open(new ByteArrayInputStream(bytes));
      return EsgTypes.idOf(bench.xml.tag());
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
