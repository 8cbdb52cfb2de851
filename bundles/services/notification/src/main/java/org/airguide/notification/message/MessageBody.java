package org.airguide.notification.message;

import static java.util.Collections.emptyMap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Notification;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.notification.area.AlertArea;
import org.airguide.notification.inbox.MessageEntry;
import org.jspecify.annotations.Nullable;

/** What a message says, in any dialect. A reader fills it in, and it does not change after that. */
public final class MessageBody {
  public static final int MAX_ID = 1024;

  /** The most of each kind of part, such as links, that are taken from one message. */
  static final int MAX_PARTS = 32;

  /** The ids of one format never meet those of another. */
  public enum Format {
    OMA("o"),
    ATSC("a"),
    CAP("c");

    private final String prefix;

    Format(String prefix) {
      this.prefix = prefix;
    }

    /** It is stored. */
    public long hashOf(String id) {
      return KeyHash.of(prefix + id);
    }
  }

  public final Format format;

  /** The message alone, as XML. Its tree would take ten times the room. */
  public final byte[] document;

  public final String id;

  /** The origin of its key, where the message itself says whose it is. */
  public Optional<String> origin = Optional.empty();

  public long version;
  Notification.Kind kind = Notification.Kind.NOTICE;
  OptionalInt eventType = OptionalInt.empty();
  boolean forUser = true;
  Notification.Presentation presentation = Notification.Presentation.STORE;
  Texts titles = new Texts(emptyMap());
  Texts descriptions = titles;
  public Span validity = Span.ALWAYS;
  final Set<String> subjects = new LinkedHashSet<>();
  final Map<String, Texts> links = new LinkedHashMap<>();
  public final List<MessageAttachment> attachment = new ArrayList<>();
  Optional<Alert> alert = Optional.empty();

  public AlertArea area = AlertArea.EVERYWHERE;

  /** When it takes effect, if it is to wait for that. */
  public Optional<Instant> delayedUntil = Optional.empty();

  /** The other alerts that it ends. */
  public final List<Key> references = new ArrayList<>(0);

  /** Whether it does nothing but end the alerts that it refers to. */
  public boolean cancels;

  /** Whether it has more for the terminal to do than fetch its media. */
  public boolean instructs;

  private boolean test;
  private long digest;
  private long details;

  MessageBody(Format format, byte[] document, Optional<String> id) throws MalformedException {
    this.format = format;
    this.document = document;
    this.id = id.orElseThrow(() -> new MalformedException("it has no id"));
    if (this.id.length() > MAX_ID) {
      throw new MalformedException("its id is past the limit of " + MAX_ID + " characters");
    }
  }

  /**
   * Reads a NotificationMessage, one AEA or a CAP alert.
   *
   * @param faults hears of each part that is left out
   */
  public static MessageBody read(LenientElement root, byte[] document, Consumer<String> faults)
      throws MalformedException {
    MessageBody body =
        root.is("AEA")
            ? AeaReader.read(root, document, faults)
            : CapAlert.isRoot(root)
                ? CapReader.read(root, document, faults)
                : OmaMessageReader.read(root, document, faults);
    body.digest = body.hashWords();
    body.details = body.isEmergency() ? body.hashDetails() : MessageEntry.ANY_DETAILS;
    return body;
  }

  /** The first such children, with a fault if there are more. */
  public static List<LenientElement> some(
      LenientElement parent, String name, Consumer<String> faults) {
    List<LenientElement> all = parent.all(name);
    if (all.size() > MAX_PARTS) {
      faults.accept("its " + name + " elements are past the limit of " + MAX_PARTS);
    }
    return all.subList(0, Math.min(all.size(), MAX_PARTS));
  }

  /** A time. One that cannot be read is an open end, so that it suppresses nothing. */
  static @Nullable Instant time(LenientElement element, String name, Consumer<String> faults) {
    Optional<Instant> time = element.time(name);
    if (!time.isPresent() && !XmlValues.isUnset(element.value(name).orElse(""))) {
      faults.accept(name + " is no time");
    }
    return time.orElse(null);
  }

  public LenientElement tree() {
    try {
      return new LenientElement(new XmlReader().document(document));
    } catch (MalformedException e) {
      throw new IllegalStateException("it was read when it arrived", e);
    }
  }

  public boolean isEmergency() {
    return kind == Notification.Kind.EMERGENCY;
  }

  public boolean isTest() {
    return test;
  }

  /** Makes it an emergency with these particulars, which must be complete but for references. */
  void setAlert(AlertDetails particulars) {
    alert = Optional.of(particulars);
    kind = Notification.Kind.EMERGENCY;
    presentation = particulars.presentation();
    test = particulars.status() != Alert.Status.ACTUAL;
  }

  /** An update under its own id needs no reference to replace itself. */
  void refer(Key earlier) {
    if (cancels || !earlier.id().equals(id)) {
      references.add(earlier);
    }
  }

  /** The same for a message in either dialect, and however it is laid out. It is stored. */
  public long digest() {
    return digest;
  }

  /** Stands for all else that an emergency says, but for who forwards it. It is stored. */
  public long details() {
    return details;
  }

  private long hashDetails() {
    List<Object> parts = new ArrayList<>(Arrays.asList(presentation, validity, links.keySet()));
    references.forEach(earlier -> parts.add(earlier.id()));
    for (MessageAttachment file : attachment) {
      Collections.addAll(
          parts,
          file.uri(),
          file.alternative,
          file.mediaType(),
          file.role(),
          file.language(),
          file.descriptions());
    }
    alert.ifPresent(
        more ->
            Collections.addAll(
                parts,
                more.status(),
                more.severity().orElse(""),
                more.wakesUp(),
                new TreeMap<>(more.areaNames().byLanguage()),
                more.liveService().orElse(-1),
                more.liveStreams(),
                new TreeMap<>(more.liveServiceNames().byLanguage())));
    return KeyHash.of(parts.toString()) | 1;
  }

  private long hashWords() {
    List<Object> parts =
        new ArrayList<>(
            Arrays.asList(
                version,
                new TreeMap<>(titles.byLanguage()),
                new TreeMap<>(descriptions.byLanguage())));
    alert.ifPresent(
        more -> {
          Collections.addAll(
              parts,
              cancels,
              validity,
              more.priority().orElse(-1),
              more.audience(),
              more.locations(),
              more.eventCodes());
          attachment.forEach(file -> parts.add(file.uri()));
        });
    return KeyHash.of(parts.toString());
  }
}
