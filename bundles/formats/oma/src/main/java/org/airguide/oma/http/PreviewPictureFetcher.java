package org.airguide.oma.http;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.model.LogoPictures;
import org.airguide.base.text.UntrustedText;
import org.airguide.oma.OmaFinding;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.fragment.FragmentValidator;

/**
 * Fetches the pictures that an origin's previews name by URL and that the broadcast has not brought
 * (OMA SG 5.4.3.5). A picture changes by getting a new URL. It is for the worker alone.
 */
final class PreviewPictureFetcher {
  private static final int MAX_PREVIEWS = 1024;
  private static final long RETRY_MILLIS = 6 * 3_600_000;

  /** So much of the day's budget is kept for fragments. */
  private static final long RESERVE_BYTES = 2 << 20;

  private final InteractionChannel channel;
  private final String origin;
  private final RetryingRequest request;
  private final Deque<String> urls = new ArrayDeque<>();

  /** The hashes of the URLs that have failed since {@link #retryMillis} was set. */
  private final Set<Long> failed = new HashSet<>();

  private long retryMillis = Long.MAX_VALUE;
  private boolean surveyed;

  PreviewPictureFetcher(InteractionChannel channel, String origin, Runnable ended) {
    this.channel = channel;
    this.origin = origin;
    request = new RetryingRequest(channel, ended);
  }

  void lookAgain() {
    surveyed = false;
  }

  void tick() throws IOException {
    HttpClient client = channel.services.client.get().orElse(null);
    if (!channel.context.settings.fetchesPictures
        || !channel.filter.fetchesPictures()
        || client == null
        || !request.isFree()
        || client.budgetLeft() < RESERVE_BYTES) {
      return;
    }
    if (channel.services.elapsedMillis() >= retryMillis) {
      retryMillis = Long.MAX_VALUE;
      failed.clear();
      surveyed = false;
    }
    if (!surveyed && urls.isEmpty()) {
      surveyed = true;
      survey();
    }
    while (!urls.isEmpty() && request.isFree()) {
      fetch(urls.pop());
    }
  }

  void close() {
    request.close();
  }

  private void survey() throws IOException {
    Set<String> wanted = new LinkedHashSet<>();
    for (String id : channel.context.versioned.previews(origin, MAX_PREVIEWS)) {
      Optional<FragmentRecord> record =
          channel.sink.newest(new Key(origin, id)).filter(held -> held.bytes().length > 0);
      Fragment fragment =
          record.isPresent() ? FragmentTypes.decode(record.get(), channel.context.xml) : null;
      if (fragment instanceof Preview && !((Preview) fragment).picture().isPresent()) {
        String url = ((Preview) fragment).pictureUri().orElse("");
        if (WebAddress.isWeb(url)
            && url.length() <= FragmentValidator.MAX_ID
            && !failed.contains(KeyHash.of(url))
            && !channel.context.versioned.hasPicture(origin, url)) {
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
      channel.context.findings.report(
          OmaFinding.BAD_VALUE,
          origin,
          "a PictureURI is ignored: " + UntrustedText.excerpt(String.valueOf(e.getMessage())));
      giveUp(url);
      return;
    }
    request.fetch(
        Request.get(address).withLimit(LogoPictures.MAX_BYTES).withAttempts(2),
        response -> {
          byte[] bytes = BoundedStreams.readAll(response.body());
          if (response.status() == 200 && LogoPictures.isPicture(bytes)) {
            request.succeeded();
            try (VersionedBatch batch = channel.context.versioned.batch(origin)) {
              batch.addFetchedPicture(url, bytes);
              batch.apply(CarryingObject.NONE);
            }
          } else {
            channel.context.findings.report(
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
      failed.add(KeyHash.of(url));
    }
    retryMillis = Math.min(retryMillis, channel.services.elapsedMillis() + RETRY_MILLIS);
  }
}
