package org.airguide.interaction;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.WebAddress;
import org.xbill.DNS.DClass;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.NioClient;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** Looks up DNS SRV records (RFC 2782). dnsjava is loaded only if this class is. */
final class SrvResolver {
  private static final int MAX_TARGETS = 16;

  private SrvResolver() {}

  static List<WebAddress> lookUp(String name, InteractionSettings settings) throws IOException {
    Message question;
    try {
      question =
          Message.newQuery(Record.newRecord(Name.fromString(name, Name.root), Type.SRV, DClass.IN));
    } catch (TextParseException e) {
      throw new HttpFailure(HttpFailure.Kind.REFUSED, "it is no domain name", e);
    }
    List<Resolver> servers =
        settings.nameServers.stream().map(SimpleResolver::new).collect(Collectors.toList());
    ExtendedResolver resolver =
        servers.isEmpty() ? new ExtendedResolver() : new ExtendedResolver(servers);
    resolver.setTimeout(Duration.ofMillis(settings.timeoutMillis));
    for (Resolver server : resolver.getResolvers()) {
      server.setTimeout(Duration.ofMillis(Math.min(settings.timeoutMillis, 5000)));
    }
    Message answer = resolver.send(question);
    if (answer.getRcode() != Rcode.NOERROR && answer.getRcode() != Rcode.NXDOMAIN) {
      throw new IOException("the name server answers " + Rcode.string(answer.getRcode()));
    }
    List<SRVRecord> records = new ArrayList<>();
    for (Record record : answer.getSection(Section.ANSWER)) {
      if (record instanceof SRVRecord && records.size() < MAX_TARGETS) {
        records.add((SRVRecord) record);
      }
    }
    List<WebAddress> addresses = new ArrayList<>();
    for (SRVRecord record : ordered(records, new Random())) {
      // A target of "." says that there is no such service.
      String host = record.getTarget().toString(true);
      if (host.matches(
          "([A-Za-z0-9]([A-Za-z0-9-]*[A-Za-z0-9])?\\.)*[A-Za-z]([A-Za-z0-9-]*[A-Za-z0-9])?")) {
        addresses.add(WebAddress.fromAir("http://" + host + ":" + record.getPort() + "/"));
      }
    }
    return addresses;
  }

  /** By priority, and within one at random in proportion to weight. */
  static List<SRVRecord> ordered(List<SRVRecord> records, Random random) {
    // The least of exponential draws falls to each in proportion to its rate.
    Map<SRVRecord, Double> draws = new HashMap<>();
    records.forEach(
        record ->
            draws.put(
                record, -Math.log(1 - random.nextDouble()) / Math.max(record.getWeight(), 0.001)));
    List<SRVRecord> sorted = new ArrayList<>(draws.keySet());
    sorted.sort(
        Comparator.comparingInt(SRVRecord::getPriority)
            .thenComparingDouble(record -> draws.getOrDefault(record, 0.0)));
    return sorted;
  }

  /** Ends dnsjava's thread. */
  static void stop() {
    NioClient.close();
  }
}
