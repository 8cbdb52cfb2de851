package org.airguide.ipdc.broadcast;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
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
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LogoPictures;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.text.Sdp;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.EsgInitMessage;
import org.airguide.ipdc.model.AcquisitionFragment;
import org.airguide.ipdc.model.EsgFragmentValidator;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.ipdc.model.EsgVocabulary;

/** Reads the fragments of one list into a batch. A faulty fragment costs only itself. */
public final class FragmentLoader implements EsgContainer.Sink, Closeable {
  /** In base64 it must fit one run of XML text. */
  private static final int MAX_ENVELOPED = 750_000;

  /** The session of each file that the acquisitions name. */
  final Map<String, Session> files = new HashMap<>();

  /** Those of the files that are session descriptions. */
  final Set<String> sdpUris = new HashSet<>();

  private final IpdcContext ipdc;
  private final GuideBatch batch;
  private final Key list;
  private final EsgVocabulary vocabulary;
  private final String where;
  private Predicate<String> wanted = id -> true;
  private boolean saved;
  private long inflated;

  public FragmentLoader(IpdcContext ipdc, Key list, EsgVocabulary vocabulary, String where) {
    this.ipdc = ipdc;
    this.batch = ipdc.sink.batch(list.origin());
    this.list = list;
    this.vocabulary = vocabulary;
    this.where = where;
  }

  /** Reads what the fragments of a guide take from its init container. */
  public static EsgVocabulary vocabularyOf(
      IpdcContext ipdc, EsgContainer container, EsgInitMessage init) throws IOException {
    EsgVocabulary vocabulary = new EsgVocabulary(init.prefixes);
    int limit = ipdc.settings.maxFragment;
    AtomicBoolean found = new AtomicBoolean();
    container.forEach(
        limit,
        fragment -> {
          if (fragment.type == EncapsulatedFragment.MAIN && !found.getAndSet(true)) {
            vocabulary.learn(ipdc.xml.document(vocabulary.declare(fragment.content(limit))));
          }
        });
    return vocabulary;
  }

  /** A record's context: it says whether the fragment that a delivery list names is held. */
  public static int contextOf(String md5) {
    return Long.hashCode(KeyHash.of(md5));
  }

  /** The id of a fragment that has none, as an event or a purchase may. */
  public static String unnamed(String md5) {
    return "unnamed:" + Long.toHexString(KeyHash.of(md5));
  }

  /**
   * Takes those of a container's fragments whose ids a test picks.
   *
   * @param isSaved whether it is a saved file, of which no round will tell which copy is right
   */
  public void load(EsgContainer container, Predicate<String> test, boolean isSaved)
      throws IOException {
    saved = isSaved;
    wanted = test;
    container.forEach(ipdc.settings.maxFragment, this);
  }

  @Override
  public void take(EncapsulatedFragment fragment) throws IOException {
    take(fragment, Optional.empty());
  }

  /** Takes a fragment, with the MD5 that a delivery list knows it by. */
  public void take(EncapsulatedFragment fragment, Optional<String> listedMd5) throws IOException {
    if (inflated > ipdc.settings.maxObject) {
      throw new MalformedException(
          "its fragments are past the limit of "
              + ipdc.settings.maxObject
              + " bytes for a guide object");
    }
    byte[] bytes = new byte[0];
    try {
      inflated += ipdc.settings.maxFragment;
      bytes = fragment.content(ipdc.settings.maxFragment);
      inflated += bytes.length - ipdc.settings.maxFragment;
      String md5 = listedMd5.isPresent() ? listedMd5.get() : Digests.contentMd5(bytes);
      // The store's versions have 32 bits.
      long version = (long) fragment.version << 24;
      if (fragment.type == EncapsulatedFragment.AUXILIARY) {
        auxiliary(fragment, bytes, version, contextOf(md5));
      } else {
        bytes = vocabulary.declare(bytes);
        XmlElement root = ipdc.xml.document(bytes);
        if (ipdc.xml.repairs() > 0) {
          ipdc.findings.report(
              IpdcFinding.VALUE,
              where,
              "fragment " + fragment.number + " has a bare &, which is read as text");
        }
        xml(root, bytes, version, md5);
      }
    } catch (MalformedException e) {
      Optional<String> id =
          fragment.type == EncapsulatedFragment.AUXILIARY ? Optional.of(fragment.uri) : idIn(bytes);
      ipdc.findings.report(
          IpdcFinding.FRAGMENT,
          where,
          "fragment "
              + id.map(UntrustedText::excerpt).orElse(Integer.toString(fragment.number))
              + " is left out: "
              + e.getMessage());
      Optional<FragmentRecord> last =
          id.filter(wanted).isPresent()
              ? ipdc.sink.newest(list.sibling(id.get()))
              : Optional.empty();
      if (last.isPresent()) {
        keep(last.get().key().id(), last.get().context());
      }
    }
  }

  @Override
  public void unknown(int number, int kind) {
    ipdc.findings.report(
        IpdcFinding.PRIVATE,
        where,
        "fragment " + number + " is of the unknown kind " + kind + ", and is passed over");
  }

  /** Lists a fragment that is held, with its parts. */
  public void keep(String id, int context) throws IOException {
    batch.keep(id, context);
    for (String part : EsgTypes.partIdsOf(id)) {
      batch.keep(part, context);
    }
    Optional<FragmentRecord> held =
        ipdc.sink
            .newest(list.sibling(id))
            .filter(record -> new String(record.bytes(), ISO_8859_1).contains("SDPStream"));
    if (held.isPresent()) {
      noteFiles(EsgTypes.decode(held.get(), ipdc.xml));
    }
  }

  /** Puts the list in force. The mark's lowest bit is set if the list names files. */
  public long finish(long mark, String carrier) throws IOException {
    long given = (mark & ~1L) | (files.isEmpty() ? 0 : 1);
    for (Key fragment : batch.replace(list.id(), carrier, given)) {
      if (saved) {
        ipdc.findings.report(
            IpdcFinding.CONFLICT,
            where,
            "its fragment "
                + UntrustedText.excerpt(fragment.id())
                + " replaces a different one with that id and version from another container");
      }
    }
    return given;
  }

  @Override
  public void close() throws IOException {
    batch.close();
  }

  private void xml(XmlElement sent, byte[] bytes, long version, String md5) throws IOException {
    if (sent.name().equals(EsgTypes.MAIN)) {
      // It may hold the guide's first state.
      for (XmlElement table :
          sent.child("ESG").map(XmlElement::children).orElse(Collections.emptyList())) {
        for (XmlElement inner : table.children()) {
          byte[] own = XmlWriter.document(inner);
          if (!inner.name().equals(EsgTypes.MAIN)) {
            take(EncapsulatedFragment.xml(0, (int) (version >> 24), 0, own));
          }
        }
      }
    }
    Optional<XmlElement> completed = vocabulary.complete(sent);
    XmlElement root = completed.orElse(sent);
    Optional<String> named = EsgTypes.idOf(root);
    int type = EsgTypes.numberOf(root.name());
    if (!named.isPresent()
        && type >= 0
        && !root.name().equals("ScheduleEvent")
        && !root.name().equals("Purchase")) {
      throw new MalformedException("a " + root.name() + " has no id");
    }
    if (named.isPresent() && type != EncapsulatedFragment.MAIN && !wanted.test(named.get())) {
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
    if (bytes.length > 2L * ipdc.settings.maxFragment) {
      throw new MalformedException(
          "with its terms spelled out, it is past the limit for a fragment");
    }
    FragmentRecord record =
        new FragmentRecord(
            list.sibling(id), version, EsgTypes.validityOf(root), false, context, bytes);
    Fragment fragment = EsgTypes.of(record, root);
    EsgFragmentValidator.check(
        fragment,
        fault ->
            ipdc.findings.report(
                IpdcFinding.VALUE, where, UntrustedText.excerpt(id) + ": " + fault));
    batch.put(record, fragment);
    noteFiles(fragment);
  }

  private void noteFiles(Fragment fragment) throws MalformedException {
    if (fragment instanceof AcquisitionFragment) {
      files.putAll(((AcquisitionFragment) fragment).fileSessions());
      sdpUris.addAll(((AcquisitionFragment) fragment).sdpUris());
    }
  }

  /** A picture becomes a logo, and what is no description is kept in the envelope of 7.4.7. */
  private void auxiliary(EncapsulatedFragment fragment, byte[] bytes, long version, int context)
      throws IOException {
    if (fragment.uri.isEmpty() || fragment.uri.length() > EsgTypes.MAX_ID) {
      throw new MalformedException(
          "its URI is empty, or past the limit of " + EsgTypes.MAX_ID + " characters");
    } else if (!wanted.test(fragment.uri)) {
      return;
    }
    if (fragment.mediaType.equalsIgnoreCase("application/sdp")
        || Sdp.startsLikeSdp(new String(bytes, 0, Math.min(bytes.length, 64), UTF_8))) {
      FragmentRecord record =
          new FragmentRecord(
              list.sibling(fragment.uri), version, Span.ALWAYS, false, context, bytes);
      batch.put(record, SdpDescription.of(record, new String(bytes, UTF_8)));
    } else if (XmlReader.rootOf(bytes).equals(EsgTypes.PROCEDURE)) {
      put(fragment.uri, ipdc.xml.document(bytes), bytes, version, context);
    } else {
      XmlElement envelope =
          XmlElement.of("", "metadataEnvelope")
              .withAttribute("metadataURI", fragment.uri)
              .withAttribute("mimetype", fragment.mediaType);
      if (LogoPictures.isPicture(bytes) && bytes.length <= LogoPictures.MAX_BYTES) {
        batch.addPicture(fragment.uri, bytes);
      } else if (bytes.length > MAX_ENVELOPED) {
        throw new MalformedException(
            "past the limit of " + MAX_ENVELOPED + " bytes for data that is no picture");
      } else {
        envelope =
            envelope.plus(
                XmlElement.of("", "AuxData").withText(Base64.getEncoder().encodeToString(bytes)));
      }
      put(fragment.uri, envelope, XmlWriter.document(envelope), version, context);
    }
  }

  /** The id on the root of XML that may be broken further on. */
  private Optional<String> idIn(byte[] bytes) {
    try {
      ipdc.xml.open(new ByteArrayInputStream(bytes));
      return EsgTypes.idOf(ipdc.xml.tag());
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
