package org.airguide.oma.send;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Memory;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.oma.model.Checks;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.model.DraftXml;
import org.airguide.oma.model.Encoding;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Envelope;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** Checks each fragment of an edition, gives it its version, and puts it in the dialect's form. */
final class Editor {
  private static final String SERIES = "fragment";
  private static final int MAX_FRAGMENT = (1 << 20) - 2048;

  /** A fragment that is ready. */
  static final class Edited {
    final Piece whole;

    /** The whole, or a partial update. */
    final Piece forAir;

    final Node source;
    final Instant changed;

    /** Its published {@code fragmentEncoding}. */
    final int encoding;

    Edited(Piece whole, Piece forAir, Node source, Instant changed, int encoding) {
      this.encoding = encoding;
      this.whole = whole;
      this.forAir = forAir;
      this.source = source;
      this.changed = changed;
    }
  }

  private final Style style;
  private final Edition edition;
  private final XmlReader xml = new XmlReader();
  private final BitSet taken = new BitSet();
  private final Set<String> further = new HashSet<>();

  Editor(Style style, Edition edition) {
    this.style = style;
    this.edition = edition;
  }

  Edited edit(String name, byte[] source) throws MalformedException {
    try {
      return prepare(name, source);
    } catch (MalformedException e) {
      throw new MalformedException(Text.excerpt(name) + ": " + e.getMessage(), e);
    }
  }

  private Edited prepare(String name, byte[] source) throws MalformedException {
    XmlElement root = XmlReader.startsLikeXml(source) ? xml.document(source) : null;
    Encoding encoding = root == null ? Encoding.SDP : Encoding.of(root, Dialect.PUBLISHED);
    Node own =
        new Node(
            root != null && encoding.isGuideXml()
                ? root
                : XmlElement.of("", "").withAttribute("id", name));
    String id =
        own.attribute("id")
            .filter(text -> !text.isEmpty())
            .orElseThrow(() -> new MalformedException("it has no id"));
    if (id.length() > Checks.MAX_ID) {
      throw new MalformedException("its id is past the limit of " + Checks.MAX_ID + " characters");
    }
    OptionalLong given = givenVersion(own);
    byte[] bytes = root == null ? source : XmlWriter.document(root);
    Memory.Stamp first = edition.memory().stamp(SERIES, id, bytes, given);
    boolean repeated = taken.get((int) first.number());
    taken.set((int) first.number());
    Memory.Stamp stamp = repeated ? another(id, first, bytes, given) : first;
    FragmentRecord record =
        new FragmentRecord(
            new Key("", id), stamp.version(), Span.ALWAYS, false, encoding.context(), source);
    Checks.check(
        root == null ? FragmentTypes.decode(record, xml) : FragmentTypes.of(record, root),
        fault -> {});
    XmlElement sent = null;
    if (root != null && encoding.isGuideXml()) {
      boolean versioned = given.equals(OptionalLong.of(stamp.version()));
      sent = versioned ? root : withVersion(root, stamp.version());
      sent = style.isDraft() && encoding == Encoding.PUBLISHED_XML ? DraftXml.of(sent) : sent;
      bytes = versioned && !style.isDraft() ? bytes : XmlWriter.document(sent);
    }
    Piece whole =
        new Piece(
                first.number() & 0xFFFFFFFFL,
                stamp.version(),
                encoding.isGuideXml() ? Piece.Body.XML : Piece.Body.valueOf(encoding.name()),
                bytes)
            .withIdentity(id, own.span("validFrom", "validTo"))
            .withType(FragmentTypes.numberOf(own.name()));
    int number = whole.body().publishedEncoding();
    whole = style == Style.ENVELOPED ? Envelope.around(whole) : whole;
    if (whole.bytes().length > MAX_FRAGMENT) {
      throw new MalformedException(
          "it is past the limit of " + MAX_FRAGMENT + " bytes for a fragment");
    }
    return new Edited(
        whole,
        sent != null && style == Style.UPDATES && !repeated ? update(whole, sent) : whole,
        own,
        stamp.changed(),
        number);
  }

  /** A later version may be sent beside the one in force, if its author tells them apart. */
  private Memory.Stamp another(String id, Memory.Stamp first, byte[] bytes, OptionalLong given)
      throws MalformedException {
    String key = given.orElse(first.version()) + " " + id;
    if (given.orElse(first.version()) == first.version() || !further.add(key)) {
      throw new MalformedException(
          "another fragment has the id " + Text.excerpt(id) + " and the same version");
    }
    return edition.memory().stamp("further version", key, bytes, given);
  }

  private Piece update(Piece whole, XmlElement sent) throws MalformedException {
    Optional<byte[]> last = edition.memory().exchange(SERIES, whole.id(), whole.bytes());
    if (!edition.wantsPartialUpdates()
        || !last.isPresent()
        || Arrays.equals(last.get(), whole.bytes())) {
      return whole;
    }
    return Difference.between(xml.document(last.get()), sent, whole).orElse(whole);
  }

  private static OptionalLong givenVersion(Node own) throws MalformedException {
    String text = own.attribute("version").orElse("");
    if (!text.isEmpty() && Values.unsigned(text).orElse(-1) >>> 32 != 0) {
      throw new MalformedException("its version is no 32-bit number");
    }
    return Values.unsigned(text);
  }

  private static XmlElement withVersion(XmlElement root, long version) {
    return root.withAttribute(
        root.attributes().keySet().stream()
            .filter("version"::equalsIgnoreCase)
            .findFirst()
            .orElse("version"),
        version);
  }
}
