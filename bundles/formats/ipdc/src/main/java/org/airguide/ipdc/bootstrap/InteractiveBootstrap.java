package org.airguide.ipdc.bootstrap;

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
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.http.AccessPointClient;
import org.airguide.ipdc.http.EsgQueryKeys;

/**
 * The bootstrap descriptors of an entry point on the interactive channel (TS 102 471 9.2.2, I.2).
 */
public final class InteractiveBootstrap implements Subscription {
  private static final long REFRESH_MILLIS = 86_400_000;
  private static final int MAX_BYTES = 1 << 20;

  /** The guides or providers that provisioning says to select. */
  final Set<String> names;

  private final IpdcContext context;
  private final AccessPointClient client;
  private final EsgQueryKeys query = new EsgQueryKeys(EsgQueryKeys.BOOTSTRAP);
  private final String dnsName;
  private final boolean certain;
  private List<WebAddress> addresses;
  private List<OfferedEsg> guides = Collections.emptyList();
  private boolean awaited = true;
  private boolean changed;

  private InteractiveBootstrap(
      IpdcContext context,
      List<WebAddress> addresses,
      String dnsName,
      boolean certain,
      Map<String, Long> keys,
      Set<String> names) {
    this.context = context;
    this.client = new AccessPointClient(context);
    this.addresses = addresses;
    this.dnsName = dnsName;
    this.certain = certain;
    this.names = names;
    keys.forEach(query::add);
  }

  /** One at an address that may turn out to serve another format, unless that is certain. */
  public static InteractiveBootstrap at(IpdcContext context, WebAddress address, boolean certain) {
    return new InteractiveBootstrap(
        context,
        Collections.singletonList(address),
        "",
        certain,
        context.settings.provisioning.operator(),
        Collections.emptySet());
  }

  static InteractiveBootstrap of(IpdcContext context, ManagementObject.Entry entry) {
    return new InteractiveBootstrap(
        context, Collections.singletonList(entry.address), "", true, entry.query(), entry.names);
  }

  static InteractiveBootstrap inDns(IpdcContext context, String name) {
    return new InteractiveBootstrap(
        context,
        Collections.emptyList(),
        name,
        true,
        context.settings.provisioning.operator(),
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

  List<OfferedEsg> guides() {
    return guides;
  }

  boolean isAwaited() {
    return awaited;
  }

  /** Asks if it is time to, and tells whether its guides have changed since the last call. */
  public boolean update() {
    if (client.schedule.isDue()) {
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
    client.close();
  }

  private void ask() {
    client.ask(
        addresses,
        query,
        this::read,
        () -> client.restFor(REFRESH_MILLIS),
        (where, cause) -> {
          awaited &= certain;
          if (certain) {
            context.findings.report(IpdcFinding.QUERY, where, "no bootstrap: " + cause);
          }
        });
  }

  private void lookUp() {
    client.schedule.began(
        context
            .client
            .orElseThrow(IllegalStateException::new)
            .lookUp(
                dnsName,
                context.receiver::execute,
                new Outcome<List<WebAddress>>() {
                  @Override
                  public void succeeded(List<WebAddress> found) {
                    client.schedule.ended();
                    if (found.isEmpty()) {
                      failed(new HttpFailure(HttpFailure.Kind.UNAVAILABLE, "it has no SRV record"));
                    } else {
                      addresses = found;
                      client.fromTheFirst();
                      ask();
                    }
                  }

                  @Override
                  public void failed(HttpFailure failure) {
                    client.schedule.ended();
                    client.schedule.backOff();
                    awaited = false;
                    context.findings.report(
                        IpdcFinding.QUERY, dnsName, "no entry point: " + failure.getMessage());
                  }
                }));
  }

  private void read(Response answer) throws IOException {
    LenientElement root;
    try (InputStream in =
        BoundedStreams.limited(
            Compression.gunzipIfNeeded(answer.body()), MAX_BYTES, "a bootstrap")) {
      root = new LenientElement(context.xml.document(BoundedStreams.readAll(in)));
    }
    if (!root.is("BootstrapDescriptorResponse")) {
      throw new MalformedException("its answer is a " + UntrustedText.excerpt(root.name()));
    }
    List<OfferedEsg> all = new ArrayList<>();
    for (LenientElement platform : root.all("BootstrapDescriptors")) {
      byte[] access =
          XmlValues.base64(platform.part("ESGAccessDescriptor").text())
              .orElseThrow(() -> new MalformedException("its ESGAccessDescriptor is not base64"));
      all.addAll(
          OfferedEsg.of(
              platform.part("ESGProviderDescriptors").part(OfferedEsg.PROVIDERS_ROOT),
              EsgAccessPoint.read(access),
              Optional.of(answer.address())));
    }
    BroadcastBootstrap.report(context, all, answer.address().toString());
    guides = all;
    awaited = false;
    changed = true;
  }
}
