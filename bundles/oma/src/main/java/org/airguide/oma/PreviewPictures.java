package org.airguide.oma;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.oma.model.Checks;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.wire.Hash;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.model.Pictures;

/**
 * Fetches the pictures that an origin's previews name by URL and that the broadcast has not brought
 * (OMA SG 5.4.3.5). A picture changes by getting a new URL. It is for the worker alone.
 */
final class PreviewPictures {
  private static final int MAX_PREVIEWS = 1024;
  private static final long RETRY_MILLIS = 6 * 3_600_000;

  /** So much of the day's budget is kept for fragments. */
  private static final long RESERVE_BYTES = 2 << 20;

  private final Interaction channel;
  private final String origin;
  private final Errand errand;
  private final Deque<String> urls = new ArrayDeque<>();

  /** The hashes of the URLs that have failed since {@link #retryMillis} was set. */
  private final Set<Long> failed = new HashSet<>();

  private long retryMillis = Long.MAX_VALUE;
  private boolean surveyed;

  PreviewPictures(Interaction channel, String origin, Runnable ended) {
    this.channel = channel;
    this.origin = origin;
    errand = new Errand(channel, ended);
  }

  void lookAgain() {
    surveyed = false;
  }

  void tick() throws IOException {
    HttpClient client = channel.network.client;
    if (!channel.bench.settings.fetchesPictures
        || client == null
        || !errand.isFree()
        || client.budgetLeft() < RESERVE_BYTES) {
      return;
    }
    if (channel.network.elapsedMillis() >= retryMillis) {
      retryMillis = Long.MAX_VALUE;
      failed.clear();
      surveyed = false;
    }
    if (!surveyed && urls.isEmpty()) {
      surveyed = true;
      channel.intake.atomically(this::survey);
    }
    while (!urls.isEmpty() && errand.isFree()) {
      fetch(urls.pop());
    }
  }

  void close() {
    errand.close();
  }

  private void survey(Changes changes) throws IOException {
    Set<String> wanted = new LinkedHashSet<>();
    for (String id : changes.previews(origin, MAX_PREVIEWS)) {
      Optional<FragmentRecord> record =
          changes.newest(new Key(origin, id)).filter(held -> held.bytes().length > 0);
      Fragment fragment =
          record.isPresent() ? FragmentTypes.decode(record.get(), channel.bench.xml) : null;
      if (fragment instanceof Preview && !((Preview) fragment).picture().isPresent()) {
        String url = ((Preview) fragment).pictureUri().orElse("");
        if (WebAddress.isWeb(url)
            && url.length() <= Checks.MAX_ID
            && !failed.contains(Hash.of(url))
            && !changes.hasPicture(origin, url)) {
          wanted.add(url);
        }
      }
    }
    urls.addAll(wanted);
  }

  private void fetch(String url) {
    WebAddress address;
    try {
      address = channel.addressFor(origin, url);
    } catch (IllegalArgumentException e) {
      channel.bench.findings.report(
          OmaFinding.BAD_VALUE,
          origin,
          "a PictureURI is ignored: " + Text.excerpt(String.valueOf(e.getMessage())));
      giveUp(url);
      return;
    }
    errand.fetch(
        Request.get(address).withLimit(Pictures.MAX_BYTES).withAttempts(2),
        response -> {
          byte[] bytes = Streams.readAll(response.body());
          if (response.status() == 200 && Pictures.isPicture(bytes)) {
            errand.succeeded();
            channel.intake.atomically(changes -> changes.keepFetchedPicture(origin, url, bytes));
          } else {
            channel.bench.findings.report(
                OmaFinding.BAD_ANSWER,
                address.toString(),
                response.status() == 200
                    ? "it is no PNG, JPEG, GIF or WebP picture"
                    : "it answers with status " + response.status());
            giveUp(url);
          }
        },
        () -> giveUp(url));
  }

  private void giveUp(String url) {
    if (failed.size() < MAX_PREVIEWS) {
      failed.add(Hash.of(url));
    }
    retryMillis = Math.min(retryMillis, channel.network.elapsedMillis() + RETRY_MILLIS);
  }
}
