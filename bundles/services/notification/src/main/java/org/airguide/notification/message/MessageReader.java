package org.airguide.notification.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.notification.Notification;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.airguide.notification.NotificationFinding;
import org.jspecify.annotations.Nullable;

/** Reads what any path brings into messages. Any thread may call it, and it does no I/O. */
public final class MessageReader {
  /** Ordinary datagrams are read at so many a second, or fewer if they are long. */
  private static final long PER_SECOND = 100;

  private static final long BURST = 1000;
  private static final int BYTES_PER_TURN = 2048;

  /** A table holds several alerts, and a CAP alert its outlines in each language. */
  private static final int TABLE_FACTOR = 4;

  private static final Pattern ORDINARY =
      Pattern.compile(
          "(?:<\\?xml[^>]*+>)?\\s*+<NotificationMessage(?:\\s++(?![eE]ventType)[\\w:]++=(?:\"[^\"]*+\"|'[^']*+'))*+"
              + "\\s++[eE]ventType=[\"'](?:[02-9]|[1-9]\\d++)[\"']");
  private final int limit;
  private final LongSupplier elapsedMillis;
  private final Findings findings;

  /** A reader costs more to make than a message does to read, so one is kept between calls. */
  private final AtomicReference<@Nullable XmlReader> spare = new AtomicReference<>();

  /** The time at which all that was read will have been paid for. */
  private long paidAt = Long.MIN_VALUE;

  public MessageReader(int limit, LongSupplier elapsedMillis, Findings findings) {
    this.limit = limit;
    this.elapsedMillis = elapsedMillis;
    this.findings = findings;
  }

  /**
   * Turns a datagram of a flood away without parsing it, if its start plainly shows an ordinary
   * message. Whatever is less plain is left to {@link #read}.
   */
  public boolean turnsAway(byte[] datagram, MessageArrival arrival) {
    if (charge(arrival, 0) < 1000 * BURST / PER_SECOND) {
      return false;
    }
    Matcher start =
        ORDINARY.matcher(new String(datagram, 0, Math.min(datagram.length, 512), ISO_8859_1));
    return start.lookingAt() && !admits(arrival);
  }

  /**
   * Reads a message, an alert table, a CAP alert or a list of messages, plain or gzipped. What is
   * wrong with it is a finding.
   *
   * @param expected whether a document of any other kind is a fault too
   * @param taker is given each message, and whether its own table updates or cancels it
   * @return whether it was of a known kind
   */
  public boolean read(
      InputStream source,
      MessageArrival arrival,
      boolean expected,
      BiConsumer<ReceivedMessage, Boolean> taker) {
    XmlReader kept = spare.getAndSet(null);
    XmlReader xml = kept != null ? kept : new XmlReader();
    FindingCode fault = NotificationFinding.BAD_MESSAGE;
    boolean known = false;
    try (BufferedInputStream in = Compression.gunzipIfNeeded(source)) {
      if (!XmlReader.startsLikeXml(BoundedStreams.peek(in, 256))) {
        throw new MalformedException("it is no XML");
      }
      in.mark(TABLE_FACTOR * limit + 1);
      xml.open(
          BoundedStreams.limited(
              in, (long) TABLE_FACTOR * limit, "a list of notifications or a CAP alert"));
      LenientElement root = new LenientElement(xml.tag());
      boolean isTable = root.is(AeaReader.TABLE);
      boolean isCap = CapAlert.isRoot(root);
      fault = isCap ? NotificationFinding.BAD_CAP : faultIn(isTable);
      known =
          isTable
              || isCap
              || root.is(OmaMessageReader.ROOT)
              || root.is(OmaMessageReader.ROOT + "s");
      if (!known) {
        throw new MalformedException("its root element is " + UntrustedText.excerpt(root.name()));
      } else if (isCap) {
        in.reset();
        byte[] bytes =
            BoundedStreams.readAll(
                BoundedStreams.limited(in, (long) TABLE_FACTOR * limit, "a CAP alert"));
        taker.accept(message(new LenientElement(xml.document(bytes)), bytes, arrival), false);
      } else if (!isTable && !OmaMessageReader.isEmergency(root) && !admits(arrival)) {
        return true;
      } else if (root.is(OmaMessageReader.ROOT)) {
        in.reset();
        byte[] bytes = BoundedStreams.readAll(BoundedStreams.limited(in, limit, "a notification"));
        charge(arrival, OmaMessageReader.isEmergency(root) ? 0 : bytes.length / BYTES_PER_TURN);
        taker.accept(message(new LenientElement(xml.document(bytes)), bytes, arrival), false);
      } else {
        List<ReceivedMessage> messages = list(xml, isTable, arrival);
        if (isTable) {
          new AeatMessages(messages, findings).forEach(taker);
        } else {
          messages.forEach(message -> taker.accept(message, false));
        }
      }
    } catch (IOException e) {
      if (known || expected) {
        refuse(fault, arrival, e);
      }
    } finally {
      spare.set(xml);
    }
    return known;
  }

  /** One that is wrong, or a list that is cut short, does not cost the others. */
  private List<ReceivedMessage> list(XmlReader xml, boolean isTable, MessageArrival arrival) {
    List<ReceivedMessage> messages = new ArrayList<>();
    try {
      while (xml.nextChild(1)) {
        if (xml.name().equalsIgnoreCase(isTable ? "AEA" : OmaMessageReader.ROOT)) {
          XmlElement element = xml.element();
          byte[] bytes = XmlWriter.document(element);
          try {
            if (bytes.length > limit) {
              throw new MalformedException(
                  "past the limit of " + limit + " bytes for a notification");
            }
            charge(arrival, isTable ? 0 : 1 + bytes.length / BYTES_PER_TURN);
            messages.add(message(new LenientElement(element), bytes, arrival));
          } catch (MalformedException e) {
            refuse(faultIn(isTable), arrival, e);
          }
        }
      }
      xml.end();
    } catch (IOException e) {
      refuse(faultIn(isTable), arrival, e);
    }
    return messages;
  }

  private ReceivedMessage message(LenientElement root, byte[] bytes, MessageArrival arrival)
      throws MalformedException {
    return ReceivedMessage.of(
        MessageBody.read(
            root,
            bytes,
            fault -> findings.report(NotificationFinding.BAD_VALUE, arrival.source, fault)),
        arrival);
  }

  private static FindingCode faultIn(boolean isTable) {
    return isTable ? NotificationFinding.BAD_ALERT : NotificationFinding.BAD_MESSAGE;
  }

  private void refuse(FindingCode fault, MessageArrival arrival, IOException cause) {
    findings.report(fault, arrival.source, "left out: " + cause.getMessage());
  }

  /** What is turned away is not remembered, so a later repeat of it counts. */
  private boolean admits(MessageArrival arrival) {
    if (charge(arrival, 0) < 1000 * BURST / PER_SECOND) {
      charge(arrival, 1);
      return true;
    }
    findings.report(
        NotificationFinding.LIMIT,
        arrival.source,
        "left out: ordinary messages are past the limit of " + PER_SECOND + " a second");
    return false;
  }

  /**
   * Gives the debt in milliseconds. Only live datagrams count, since they hold up a packet thread.
   */
  private synchronized long charge(MessageArrival arrival, long turns) {
    if (arrival.recorded || !arrival.flow.isPresent() || arrival.path == Notification.Path.FILE) {
      return 0;
    }
    long now = elapsedMillis.getAsLong();
    paidAt = Math.max(paidAt, now) + turns * 1000 / PER_SECOND;
    return paidAt - now;
  }
}
