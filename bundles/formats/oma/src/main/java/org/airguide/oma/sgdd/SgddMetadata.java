package org.airguide.oma.sgdd;

import static java.util.stream.Collectors.toList;

import java.net.InetAddress;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.xml.XmlElement;
import org.airguide.oma.element.BsmSelector;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.NotificationReception;

/**
 * A descriptor's NotificationReception and BSMList, as they are stored: under a root that says
 * where the descriptor came from.
 */
public final class SgddMetadata implements DescriptorMetadata {
  public static final int MAX_BYTES = 128 * 1024;

  /** The flow of a descriptor that was broadcast. */
  public static final String FLOW = "flow";

  /** The configured server of one that was fetched, whose own host its URLs may name. */
  public static final String SERVER = "server";

  private final String origin;
  private final DialectElement root;
  private final Consumer<String> faults;

  public SgddMetadata(String origin, XmlElement root, Consumer<String> faults) {
    this.origin = origin;
    this.root = new DialectElement(root);
    this.faults = faults;
  }

  @Override
  public List<NotificationChannel> channels() {
    NotificationChannel start = new NotificationChannel(origin);
    // The published descriptor has no place of its own for the draft's subscription URL.
    NotificationChannel extended =
        NotificationReception.read(
            root.part("PrivateExt"), start, this::address, faults, this::place);
    return channels(root, extended.subscription().map(start::withSubscription).orElse(start));
  }

  @Override
  public List<DescriptorMetadata.Operator> operators() {
    return root.within("BSMSelector").stream()
        .map(
            selector ->
                new BsmSelector(selector, channels(selector, new NotificationChannel(origin))))
        .collect(toList());
  }

  /** When its roaming rules begin and end. */
  public Set<Instant> boundaries() {
    Set<Instant> times = new HashSet<>();
    for (DialectElement frame : root.within("TimeFrame")) {
      Span span = frame.span("startTime", "endTime");
      span.start().ifPresent(times::add);
      span.end().ifPresent(times::add);
    }
    return times;
  }

  private List<NotificationChannel> channels(DialectElement parent, NotificationChannel start) {
    return parent.all("NotificationReception").stream()
        .limit(4)
        .map(
            reception ->
                NotificationReception.read(reception, start, this::address, faults, this::place))
        .filter(channel -> !channel.isEmpty())
        .collect(toList());
  }

  /** A bare port is on the descriptor's own group. A source is kept only where a join needs one. */
  private Optional<Flow> place(Flow named) {
    Optional<Flow> own = root.attribute(FLOW).map(Flow::parse);
    boolean bare = named.destination().isAnyLocalAddress();
    if (!own.isPresent()) {
      return bare ? Optional.empty() : Optional.of(named);
    }
    InetAddress group = bare ? own.get().destination() : named.destination();
    return Optional.of(
        new Flow(
            Flow.isSourceSpecific(group) ? own.get().source().orElse(null) : null,
            group,
            named.port()));
  }

  private WebAddress address(String url) {
    Optional<String> server = root.attribute(SERVER);
    return server.isPresent()
        ? WebAddress.configured(server.get()).resolve(url)
        : WebAddress.fromAir(url);
  }
}
