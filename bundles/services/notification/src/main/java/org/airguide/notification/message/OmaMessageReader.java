package org.airguide.notification.message;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.airguide.api.model.Span;
import org.airguide.api.notification.Notification.Kind;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;

/** Reads a NotificationMessage: the draft's (8.3), or the later one (BCAST Services 5.14.3). */
public final class OmaMessageReader {
  static final String ROOT = "NotificationMessage";
  private static final long EMERGENCY = 1;

  /** The numbers that the two dialects give different meanings. */
  public enum Dialect {
    DRAFT(Presentation.STORE, Presentation.OVERLAY, -1, 2, 1),
    LATER(Presentation.OVERLAY, Presentation.STORE, 2, 64, 2);

    private final Presentation one;
    private final Presentation two;
    private final long guideUpdate;

    /** The event type of a trigger for live content. The one for stored content follows it. */
    final long liveTrigger;

    final long streamUsage;

    Dialect(
        Presentation one, Presentation two, long guideUpdate, long liveTrigger, long streamUsage) {
      this.one = one;
      this.two = two;
      this.guideUpdate = guideUpdate;
      this.liveTrigger = liveTrigger;
      this.streamUsage = streamUsage;
    }

    /** The draft's attributes start with a capital, which settles it before any namespace does. */
    public static Dialect of(LenientElement root) {
      Set<String> names = root.attributes().keySet();
      if (names.contains("notificationType") || names.contains("validTo")) {
        return LATER;
      } else if (names.contains("NotificationType") || names.contains("Validity")) {
        return DRAFT;
      }
      return root.namespace().startsWith("urn:oma:") || names.contains("eventType") ? LATER : DRAFT;
    }
  }

  private OmaMessageReader() {}

  /** It needs only the root's attributes. */
  static boolean isEmergency(LenientElement root) {
    return root.number("eventType").orElse(0) == EMERGENCY;
  }

  static MessageBody read(LenientElement root, byte[] document, Consumer<String> faults)
      throws MalformedException {
    Dialect dialect = Dialect.of(root);
    MessageBody body = new MessageBody(MessageBody.Format.OMA, document, root.value("id"));
    // The draft types it as int, so it may come with a sign.
    Optional<String> version = root.value("version").filter(text -> text.matches("[+-]?\\d{1,10}"));
    body.version = Long.parseLong(version.orElse("0")) & 0xFFFFFFFFL;
    if (!version.isPresent()) {
      faults.accept("it has no version, and is taken as version 0");
    }
    long event = root.number("eventType").orElse(256);
    body.eventType = event < 256 ? OptionalInt.of((int) event) : OptionalInt.empty();
    boolean updates =
        Stream.of(
                "SGDD",
                "ServiceGuideDeliveryDescriptor",
                "SGDDReference",
                "FragmentReference",
                "FragmentID",
                "Fragment")
            .anyMatch(root::has);
    if (event == EMERGENCY) {
      body.kind = Kind.EMERGENCY;
    } else if (root.has("AuxDataTrigger")
        || event == dialect.liveTrigger
        || event == dialect.liveTrigger + 1) {
      body.kind = Kind.AUXILIARY_DATA;
    } else if (updates || event == dialect.guideUpdate) {
      body.kind = Kind.GUIDE_UPDATE;
    }
    body.instructs =
        updates
            || root.has("SessionInformation")
            || (body.kind != Kind.NOTICE && !body.isEmergency());
    body.forUser = body.isEmergency() || root.number("notificationType").orElse(0) == 0;
    long presentation = root.number("PresentationType").orElse(Long.MAX_VALUE);
    if (presentation == 1 || presentation == 2) {
      body.presentation = presentation == 1 ? dialect.one : dialect.two;
    } else if (presentation == 0 || body.isEmergency()) {
      body.presentation = Presentation.INTERRUPT;
    }
    body.validity =
        new Span(
            null,
            MessageBody.time(
                root, root.value("validTo").isPresent() ? "validTo" : "Validity", faults));
    body.titles = root.texts("Title");
    body.descriptions = root.texts("Description");
    root.within("IDRef").stream()
        .map(reference -> reference.text().trim())
        .filter(id -> !id.isEmpty())
        .limit(256)
        .forEach(body.subjects::add);
    readLinks(root, body, faults);
    if (body.isEmergency() && root.part("PrivateExt").has("AEA")) {
      // OMA has no area, start or priority. Our head-end sends those of a CAP alert so.
      AeaReader.readDetails(root.part("PrivateExt").part("AEA"), body, faults);
    }
    return body;
  }

  private static void readLinks(LenientElement root, MessageBody body, Consumer<String> faults) {
    for (String name : Arrays.asList("Extension", "ExtensionURL")) {
      for (LenientElement link : MessageBody.some(root, name, faults)) {
        body.links.putIfAbsent(
            link.value("url").orElse(link.text().trim()), link.texts("Description"));
      }
    }
    body.links.remove("");
    for (String role : Arrays.asList("picture", "video", "audio")) {
      for (LenientElement file : MessageBody.some(root.part("MediaInformation"), role, faults)) {
        file.value(role + "URI")
            .ifPresent(
                uri ->
                    body.attachment.add(
                        new MessageAttachment(uri, file.value("mimeType").orElse(""), role)));
      }
    }
  }
}
