package org.airguide.update;

import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.WebAddress;
import org.airguide.api.time.ReceiverClock;

/** The receiver's services that an agent works with. */
public final class UpdateContext {
  final ReceiverClock clock;
  final Findings findings;
  private final Supplier<Receiver> receiver;
  private final Supplier<Optional<HttpClient>> client;

  /** The receiver is asked for only if a source is a carousel. The client may come and go. */
  public UpdateContext(
      ReceiverClock clock,
      Findings findings,
      Supplier<Receiver> receiver,
      Supplier<Optional<HttpClient>> client) {
    this.clock = clock;
    this.findings = findings;
    this.receiver = receiver;
    this.client = client;
  }

  List<UpdateChannel> open(Set<String> sources) {
    List<UpdateChannel> channels = new ArrayList<>();
    for (String source : sources) {
      channels.add(
          UpdateSettings.isCarousel(source)
              ? new CarouselChannel(source, receiver.get())
              : WebAddress.isWeb(source)
                  ? new WebChannel(source, client)
                  : new FolderChannel(Paths.get(source)));
    }
    return channels;
  }
}
