package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MetadataEnvelope;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.FragmentEncoding;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.fragment.FragmentValidator;
import org.airguide.oma.sgdu.SgduEntry;

/** Checks each fragment of an edition, gives it its version, and puts it in the dialect's form. */
final class FragmentVersioner {
  private static final String SERIES = "fragment";
  private static final int MAX_FRAGMENT = (1 << 20) - 2048;

  /** A fragment that is ready. */
  static final class Edited {
    final SgduEntry whole;

    /** The whole, or a partial update. */
    final SgduEntry forAir;

    final DialectElement source;
    final Instant changed;

    /** Its published {@code fragmentEncoding}. */
    final int encoding;

    Edited(
        SgduEntry whole, SgduEntry forAir, DialectElement source, Instant changed, int encoding) {
      this.encoding = encoding;
      this.whole = whole;
      this.forAir = forAir;
      this.source = source;
      this.changed = changed;
    }
  }

  private final OmaOutputDialect dialect;
  private final GuideEdition edition;
  private final XmlReader xml = new XmlReader();
  private final BitSet taken = new BitSet();
  private final Set<String> further = new HashSet<>();

  FragmentVersioner(OmaOutputDialect dialect, GuideEdition edition) {
    this.dialect = dialect;
    this.edition = edition;
  }

  Edited edit(String name, byte[] source) throws MalformedException {
    try {
      return prepare(name, source);
    } catch (MalformedException e) {
      throw new MalformedException(UntrustedText.excerpt(name) + ": " + e.getMessage(), e);
    }
  }

  private Edited prepare(String name, byte[] source) throws MalformedException {
    XmlElement root = XmlReader.startsLikeXml(source) ? xml.document(source) : null;
    FragmentEncoding encoding =
        root == null ? FragmentEncoding.SDP : FragmentEncoding.of(root, OmaDialect.PUBLISHED);
    DialectElement own =
        new DialectElement(
            root != null && encoding.isGuideXml()
                ? root
                : XmlElement.of("", "").withAttribute("id", name));
    String id =
        own.attribute("id")
            .filter(text -> !text.isEmpty())
            .orElseThrow(() -> new MalformedException("it has no id"));
    if (id.length() > FragmentValidator.MAX_ID) {
      throw new MalformedException(
          "its id is past the limit of " + FragmentValidator.MAX_ID + " characters");
    }
    OptionalLong given = givenVersion(own);
    byte[] bytes = root == null ? source : XmlWriter.document(root);
    VersionRegistry.Stamp first = edition.versions().stamp(SERIES, id, bytes, given);
    boolean repeated = taken.get((int) first.number());
    taken.set((int) first.number());
    VersionRegistry.Stamp stamp = repeated ? another(id, first, bytes, given) : first;
    FragmentRecord record =
        new FragmentRecord(
            new Key("", id), stamp.version(), Span.ALWAYS, false, encoding.context(), source);
    FragmentValidator.check(
        root == null ? FragmentTypes.decode(record, xml) : FragmentTypes.of(record, root),
        fault -> {});
    XmlElement sent = null;
    if (root != null && encoding.isGuideXml()) {
      boolean versioned = given.equals(OptionalLong.of(stamp.version()));
      sent = versioned ? root : withVersion(root, stamp.version());
      sent =
          dialect.isDraft() && encoding == FragmentEncoding.PUBLISHED_XML
              ? DraftDialectConverter.of(sent)
              : sent;
      bytes = versioned && !dialect.isDraft() ? bytes : XmlWriter.document(sent);
    }
    SgduEntry whole =
        new SgduEntry(
                first.number() & 0xFFFFFFFFL,
                stamp.version(),
                encoding.isGuideXml()
                    ? SgduEntry.Body.XML
                    : SgduEntry.Body.valueOf(encoding.name()),
                bytes)
            .withIdentity(id, own.span("validFrom", "validTo"))
            .withType(FragmentTypes.numberOf(own.name()));
    int number = whole.body().publishedEncoding();
    whole = dialect == OmaOutputDialect.ENVELOPED ? enveloped(whole) : whole;
    if (whole.bytes().length > MAX_FRAGMENT) {
      throw new MalformedException(
          "it is past the limit of " + MAX_FRAGMENT + " bytes for a fragment");
    }
    return new Edited(
        whole,
        sent != null && dialect == OmaOutputDialect.UPDATES && !repeated
            ? update(whole, sent)
            : whole,
        own,
        stamp.changed(),
        number);
  }

  /** A later version may be sent beside the one in force, if its author tells them apart. */
  private VersionRegistry.Stamp another(
      String id, VersionRegistry.Stamp first, byte[] bytes, OptionalLong given)
      throws MalformedException {
    String key = given.orElse(first.version()) + " " + id;
    if (given.orElse(first.version()) == first.version() || !further.add(key)) {
      throw new MalformedException(
          "another fragment has the id " + UntrustedText.excerpt(id) + " and the same version");
    }
    return edition.versions().stamp("further version", key, bytes, given);
  }

  private SgduEntry update(SgduEntry whole, XmlElement sent) throws MalformedException {
    Optional<byte[]> last = edition.versions().exchange(SERIES, whole.id(), whole.bytes());
    if (!edition.wantsPartialUpdates()
        || !last.isPresent()
        || Arrays.equals(last.get(), whole.bytes())) {
      return whole;
    }
    return PartialUpdateFinder.between(xml.document(last.get()), sent, whole).orElse(whole);
  }

  private static OptionalLong givenVersion(DialectElement own) throws MalformedException {
    String text = own.attribute("version").orElse("");
    if (!text.isEmpty() && XmlValues.unsigned(text).orElse(-1) >>> 32 != 0) {
      throw new MalformedException("its version is no 32-bit number");
    }
    return XmlValues.unsigned(text);
  }

  private static XmlElement withVersion(XmlElement root, long version) {
    return root.withAttribute(
        root.attributes().keySet().stream()
            .filter("version"::equalsIgnoreCase)
            .findFirst()
            .orElse("version"),
        version);
  }

  /** Wraps an entry whose bytes are UTF-8. */
  private static SgduEntry enveloped(SgduEntry entry) {
    String type = entry.body() == SgduEntry.Body.SDP ? "application/sdp" : "application/xml";
    XmlElement item =
        MetadataEnvelope.item(entry.id(), entry.version(), type)
            .plus(MetadataEnvelope.embed(new String(entry.bytes(), UTF_8)));
    byte[] bytes = XmlWriter.document(MetadataEnvelope.EMPTY.plus(item));
    return new SgduEntry(entry.transportId(), entry.version(), SgduEntry.Body.ENVELOPE_3GPP, bytes)
        .withIdentity(entry.id(), entry.validity());
  }
}
