package org.airguide.ipdc;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.host.Location;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.ipdc.bootstrap.ManagementObject;
import org.airguide.ipdc.web.Keys;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;

/**
 * The bootstrap descriptors of an entry point on the interactive channel (TS 102 471 9.2.2, I.2).
 */
final class WebBootstrap implements Subscription {
  private static final long REFRESH_MILLIS = 86_400_000;
  private static final int MAX_BYTES = 1 << 20;

  /** The guides or providers that provisioning says to select. */
  final Set<String> names;

  private final Workbench bench;
  private final Asker asker;
  private final Keys query = new Keys(Keys.BOOTSTRAP);
  private final String dnsName;
  private final boolean certain;
  private List<WebAddress> addresses;
  private List<Esg> guides = Collections.emptyList();
  private boolean awaited = true;
  private boolean changed;

  private WebBootstrap(
      Workbench bench,
      List<WebAddress> addresses,
      String dnsName,
      boolean certain,
      Map<String, Long> keys,
      Set<String> names) {
    this.bench = bench;
    this.asker = new Asker(bench);
    this.addresses = addresses;
    this.dnsName = dnsName;
    this.certain = certain;
    this.names = names;
    keys.forEach(query::add);
  }

  /** One at an address that may turn out to serve another format, unless that is certain. */
  static WebBootstrap at(Workbench bench, WebAddress address, boolean certain) {
    return new WebBootstrap(
        bench,
        Collections.singletonList(address),
        "",
        certain,
        bench.settings.provisioning.operator(),
        Collections.emptySet());
  }

  static WebBootstrap of(Workbench bench, ManagementObject.Entry entry) {
    return new WebBootstrap(
        bench, Collections.singletonList(entry.address), "", true, entry.query(), entry.names);
  }

  static WebBootstrap inDns(Workbench bench, String name) {
    return new WebBootstrap(
        bench,
        Collections.emptyList(),
        name,
        true,
        bench.settings.provisioning.operator(),
        Collections.emptySet());
  }

  /** The SRV name of the home or the visited network, each code in three digits (TS 23.003). */
  static Optional<String> dnsName(String network, Location location) {
    String codes =
        !network.equals("visited")
            ? network
            : Stream.of(Location.Code.MOBILE_COUNTRY, Location.Code.MOBILE_NETWORK)
                .map(code -> location.values(code).stream().findFirst().orElse(""))
                .collect(Collectors.joining("-"));
    Matcher parts = Pattern.compile("(\\d{1,3})-(\\d{1,3})").matcher(codes);
    return !parts.matches()
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "_dvbipdcservdisc._tcp.mnc%03d.mcc%03d.gprs",
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(1))));
  }

  List<Esg> guides() {
    return guides;
  }

  boolean isAwaited() {
    return awaited;
  }

  /** Asks if it is time to, and tells whether its guides have changed since the last call. */
  boolean update() {
    if (asker.isDue()) {
      if (dnsName.isEmpty()) {
        ask();
      } else {
        lookUp();
      }
    }
    boolean news = changed;
    changed = false;
    return news;
  }

  @Override
  public void close() {
    asker.close();
  }

  private void ask() {
    asker.ask(
        addresses,
        query,
        this::read,
        () -> asker.restFor(REFRESH_MILLIS),
        (where, cause) -> {
          awaited &= certain;
          if (certain) {
            bench.findings.report(IpdcFinding.QUERY, where, "no bootstrap: " + cause);
          }
        });
  }

  private void lookUp() {
    asker.busyWith(
        bench
            .client
            .orElseThrow(IllegalStateException::new)
            .lookUp(
                dnsName,
                bench.receiver::execute,
                new Outcome<List<WebAddress>>() {
                  @Override
                  public void succeeded(List<WebAddress> found) {
                    asker.busyWith(null);
                    if (found.isEmpty()) {
                      failed(new HttpFailure(HttpFailure.Kind.UNAVAILABLE, "it has no SRV record"));
                    } else {
                      addresses = found;
                      asker.fromTheFirst();
                      ask();
                    }
                  }

                  @Override
                  public void failed(HttpFailure failure) {
                    asker.busyWith(null);
                    asker.backOff();
                    awaited = false;
                    bench.findings.report(
                        IpdcFinding.QUERY, dnsName, "no entry point: " + failure.getMessage());
                  }
                }));
  }

  private void read(Response answer) throws IOException {
    Tag root;
    try (InputStream in =
        Streams.limited(Compression.gunzipIfNeeded(answer.body()), MAX_BYTES, "a bootstrap")) {
      root = new Tag(bench.xml.document(Streams.readAll(in)));
    }
    if (!root.is("BootstrapDescriptorResponse")) {
      throw new MalformedException("its answer is a " + Text.excerpt(root.name()));
    }
    List<Esg> all = new ArrayList<>();
    for (Tag platform : root.all("BootstrapDescriptors")) {
      byte[] access =
          Values.base64(platform.part("ESGAccessDescriptor").text())
              .orElseThrow(() -> new MalformedException("its ESGAccessDescriptor is not base64"));
      all.addAll(
          Esg.of(
              platform.part("ESGProviderDescriptors").part(Esg.PROVIDERS_ROOT),
              AccessPoint.read(access),
              Optional.of(answer.address())));
    }
    AirBootstrap.report(bench, all, answer.address().toString());
    guides = all;
    awaited = false;
    changed = true;
  }
}
