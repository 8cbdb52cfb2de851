package org.airguide.oma;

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
import org.airguide.api.headend.Group;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.api.model.Span;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.FragmentGroup;
import org.airguide.headend.Server;
import org.airguide.headend.Station;
import org.airguide.oma.send.OmaWriter;

/** A head-end on loopback and on a rig's clock, which notes what it is asked. */
final class Studio implements AutoCloseable {
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final List<String> queries = new CopyOnWriteArrayList<>();
  final AtomicLong answeredBytes = new AtomicLong();
  final Server server =
      new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warnings::add);
  final String url = server.site() + Server.GUIDE;
  final Station station;
  private final Rig rig;
  private Broadcast broadcast;

  Studio(Rig rig, Choices choices) throws IOException {
    this.rig = rig;
    station = new Station(new OmaWriter(), choices.url(URI.create(url)), () -> rig.now);
    server.serve(Server.GUIDE, this::answer);
    server.start();
  }

  Studio(Rig rig, String dialect) throws IOException {
    this(rig, new Choices(dialect, Rig.ENTRY));
  }

  /** One timeless group. */
  static List<Group> guide(String... fragments) {
    return List.of(group(Span.ALWAYS, null, fragments));
  }

  static FragmentGroup group(Span span, String service, String... fragments) {
    FragmentGroup group = new FragmentGroup(span, Optional.ofNullable(service));
    for (String fragment : fragments) {
      group.add(fragment.replaceFirst("(?s).*? id='(.*?)'.*", "$1"), Air.bytes(fragment));
    }
    return group;
  }

  Studio publish(Iterable<Group> guide) throws IOException {
    station.publish(guide);
    return this;
  }

  void round() throws IOException {
    round(datagram -> true);
  }

  void round(Predicate<ByteBuffer> passes) throws IOException {
    if (broadcast == null) {
      broadcast = new Broadcast(station, rig.now);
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
    station.close();
  }

  private Reply answer(Query query) throws IOException {
    String target = query.path() + (query.query().isEmpty() ? "" : "?" + query.query());
    queries.add(target + new String(query.body(), UTF_8));
    Reply reply =
        station.answer(new Query(query.method(), target, Map.of(), query.body(), rig.now));
    answeredBytes.addAndGet(reply.body().length);
    return reply;
  }
}
