package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Span;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.source.MutableFragmentGroup;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;

/** A head-end on loopback and on a rig's clock, which notes what it is asked. */
final class LoopbackHeadEnd implements AutoCloseable {
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final List<String> queries = new CopyOnWriteArrayList<>();
  final AtomicLong answeredBytes = new AtomicLong();
  final HeadEndServer server =
      new HeadEndServer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warnings::add);
  final String url = server.site() + HeadEndServer.GUIDE;
  final EditionPublisher publisher;
  private final OmaRig rig;
  private CarouselBroadcast broadcast;

  LoopbackHeadEnd(OmaRig rig, SendOptions options) throws IOException {
    this.rig = rig;
    publisher = new EditionPublisher(new OmaWriter(), options.url(URI.create(url)), () -> rig.now);
    server.serve(HeadEndServer.GUIDE, this::answer);
    server.start();
  }

  LoopbackHeadEnd(OmaRig rig, String dialect) throws IOException {
    this(rig, new SendOptions(dialect, OmaRig.ENTRY));
  }

  /** One timeless group. */
  static List<FragmentGroup> guide(String... fragments) {
    return List.of(group(Span.ALWAYS, null, fragments));
  }

  static MutableFragmentGroup group(Span span, String service, String... fragments) {
    MutableFragmentGroup group = new MutableFragmentGroup(span, Optional.ofNullable(service));
    for (String fragment : fragments) {
      group.add(fragment.replaceFirst("(?s).*? id='(.*?)'.*", "$1"), OmaBytes.bytes(fragment));
    }
    return group;
  }

  LoopbackHeadEnd publish(Iterable<FragmentGroup> guide) throws IOException {
    publisher.publish(guide);
    return this;
  }

  void round() throws IOException {
    round(datagram -> true);
  }

  void round(Predicate<ByteBuffer> passes) throws IOException {
    if (broadcast == null) {
      broadcast = new CarouselBroadcast(publisher, rig.now);
    }
    rig.round(broadcast, passes);
  }

  /** Each id that has been asked for, as often as it has. */
  List<String> askedIds() {
    return queries.stream()
        .flatMap(query -> Stream.of(query.split("&")))
        .filter(pair -> pair.startsWith("fragmentID="))
        .map(pair -> URLDecoder.decode(pair.substring(11), UTF_8))
        .toList();
  }

  /** The TSI of an ALC packet (RFC 5651 5.1). */
  static long tsiOf(ByteBuffer packet) {
    int flags = packet.get(packet.position() + 1);
    byte[] tsi = new byte[4 * (flags >> 7 & 1) + 2 * (flags >> 4 & 1)];
    packet.get(packet.position() + 8, tsi);
    return new BigInteger(1, tsi).longValue();
  }

  @Override
  public void close() throws IOException {
    server.close();
    publisher.close();
  }

  private HttpReply answer(HttpQuery query) throws IOException {
    String target = query.path() + (query.query().isEmpty() ? "" : "?" + query.query());
    queries.add(target + new String(query.body(), UTF_8));
    HttpReply reply =
        publisher.answer(new HttpQuery(query.method(), target, Map.of(), query.body(), rig.now));
    answeredBytes.addAndGet(reply.body().length);
    return reply;
  }
}
