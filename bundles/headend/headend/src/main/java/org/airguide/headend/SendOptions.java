package org.airguide.headend;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.headend.notification.NotificationServer;

/** How a guide is to be sent. Set it up before a {@link EditionPublisher} gets it. */
public final class SendOptions {
  public final String dialect;
  public final Flow flow;
  Optional<URI> url = Optional.empty();
  Optional<Path> state = Optional.empty();
  public Optional<SignallingWriter> writer = Optional.empty();
  public FecScheme scheme = FecSchemes.noCode();
  public int repairPercent;
  boolean notifies;
  boolean isOnAir;
  Duration pollPeriod = Duration.ofMinutes(1);
  boolean partial;
  int offAirPercent;
  long bitsPerSecond = 1_000_000;
  double loss;
  long seed;
  final Set<String> faults = new TreeSet<>();

  public SendOptions(String dialect, Flow flow) {
    this.dialect = dialect;
    this.flow = flow;
  }

  /** Where receivers reach the interaction channel. */
  public SendOptions url(URI address) {
    url = Optional.of(address);
    return this;
  }

  /** Where versions and accepted messages outlast a restart. Without it they do not. */
  public SendOptions state(Path folder) {
    state = Optional.of(folder);
    return this;
  }

  /** Sends as a broadcast system does, with the signalling that leads to the guide. */
  public SendOptions bearer(SignallingWriter system) {
    writer = Optional.of(system);
    return this;
  }

  /**
   * Takes a code's name, and perhaps its repair symbols for each hundred source symbols, as in
   * {@code raptorq:30}.
   *
   * @throws IllegalArgumentException naming the choices
   */
  public SendOptions fec(String choice) {
    Matcher parts =
        Pattern.compile("none|(raptor|raptorq|reed-solomon)(?::(\\d{1,3})%?)?")
            .matcher(choice.trim().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "the FEC must be none, raptor, raptorq or reed-solomon, with a percentage if you like, as in raptorq:30");
    }
    String code = parts.group(1);
    if (code != null) {
      scheme =
          FecSchemes.byId(code.equals("raptor") ? 1 : code.equals("raptorq") ? 6 : 5)
              .orElseThrow(AssertionError::new);
      repairPercent = parts.group(2) == null ? 20 : Integer.parseInt(parts.group(2));
    }
    return this;
  }

  /**
   * Announces notifications: on the air if there is a broadcast, and at the URL if there is one.
   */
  public SendOptions notifications(boolean broadcast) {
    notifies = true;
    isOnAir = broadcast;
    return this;
  }

  /** How often terminals are asked to poll. */
  public SendOptions pollPeriod(Duration period) {
    pollPeriod = period;
    return this;
  }

  public SendOptions partialUpdates() {
    partial = true;
    return this;
  }

  public SendOptions offAir(int percent) {
    offAirPercent = percent;
    return this;
  }

  /** Provokes a finding on purpose, by one of the codes in {@link GuideFaultInjector#offered}. */
  public SendOptions fault(String code) {
    faults.add(code);
    return this;
  }

  public SendOptions rate(long bits) {
    bitsPerSecond = bits;
    return this;
  }

  /** Loses each datagram with this probability, in the same way for the same seed. */
  public SendOptions loss(double probability, long randomSeed) {
    loss = probability;
    seed = randomSeed;
    return this;
  }

  /**
   * The port after the guide's. Where nothing could lead a receiver there, as where a bearer's
   * signalling lists the flows or the guide is IPDC's, it is the guide's own.
   */
  public Flow notificationFlow() {
    return writer.isPresent() || !dialect.startsWith("oma") || flow.port() == 0xFFFF
        ? flow
        : new Flow(flow.source().orElse(null), flow.destination(), flow.port() + 1);
  }

  Optional<NotificationChannel> notificationChannel() {
    NotificationChannel channel = new NotificationChannel("");
    channel = isOnAir ? channel.withFlow(notificationFlow()) : channel;
    if (url.isPresent()) {
      WebAddress address = WebAddress.configured(url.get() + NotificationServer.PATH);
      channel = channel.withPoll(address).withPeriod(pollPeriod).withSubscription(address);
    }
    return Optional.of(channel).filter(any -> notifies && !any.isEmpty());
  }

  public boolean signalsAlerts() {
    return writer.filter(SignallingWriter::signalsAlerts).isPresent();
  }

  boolean usesRoute() {
    return writer.filter(SignallingWriter::usesRoute).isPresent();
  }
}
