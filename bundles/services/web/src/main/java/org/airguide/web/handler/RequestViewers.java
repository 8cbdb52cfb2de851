package org.airguide.web.handler;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Rating;
import org.airguide.api.viewer.Lineup;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.base.collections.BoundedMap;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;
import org.jspecify.annotations.Nullable;

/** Tells who each request is from, and remembers the screens that have given the PIN. */
public final class RequestViewers {
  private static final int MAX_UNLOCKED = 16;

  /** A service may leave the area with no change to the guide. */
  private static final long LINEUP_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final GuideQueries queries;
  private final Supplier<Optional<Profiles>> service;
  private final BooleanSupplier isInstalled;
  private final String cookieName;
  private final Map<String, ParentalSettings> unlocked =
      Collections.synchronizedMap(BoundedMap.byArrival(MAX_UNLOCKED));
  private volatile @Nullable KeptLineup kept;

  /** Takes whether the bundle that keeps profiles is there, started or not. */
  public RequestViewers(
      GuideQueries queries,
      Supplier<Optional<Profiles>> service,
      BooleanSupplier isInstalled,
      int port) {
    this.queries = queries;
    this.service = service;
    this.isInstalled = isInstalled;
    this.cookieName = "airguide-pin-" + port;
  }

  public boolean hasProfiles() {
    return service.get().isPresent();
  }

  Profiles profiles() {
    return find()
        .orElseThrow(() -> new HttpStatusException(404, "this receiver keeps no profiles"));
  }

  /** Call it before a question, not within one. */
  RequestViewer of(WebExchange exchange) {
    Viewer viewer = exchange.viewer();
    Profile profile = find().map(Profiles::current).orElse(null);
    if (profile == null) {
      return new RequestViewer(viewer, Optional.empty());
    }
    List<String> languages = new ArrayList<>(profile.viewer().languages());
    languages.addAll(viewer.languages());
    viewer = viewer.withLanguages(languages);
    OptionalInt age = profile.ageLimit();
    if (age.isPresent() && !settingsOf(exchange).isPresent()) {
      viewer = viewer.withRatingLimit(Rating.AGE, age.getAsInt());
    }
    KeptLineup known = kept;
    long edition = queries.edition();
    if (known == null
        || known.edition != edition
        || !known.asked.equals(profile.viewer())
        || System.nanoTime() - known.nanos > LINEUP_NANOS) {
      known = new KeptLineup(profile.viewer(), queries.ask(profile::lineup), edition);
      kept = known;
    }
    return new RequestViewer(viewer, Optional.of(known.lineup));
  }

  /** What the PIN has opened for this screen, while that lasts. */
  Optional<ParentalSettings> settingsOf(WebExchange exchange) {
    return exchange
        .cookies(cookieName)
        .map(unlocked::get)
        .filter(one -> one != null && one.isOpen())
        .findFirst();
  }

  /** Gives the screen a cookie, which goes when its browser closes. */
  void remember(WebExchange exchange, ParentalSettings settings) {
    byte[] random = new byte[24];
    new SecureRandom().nextBytes(random);
    String token = Base64.getUrlEncoder().encodeToString(random);
    unlocked.put(token, settings);
    exchange.response.setHeader(
        "Set-Cookie", cookieName + "=" + token + "; Path=/; HttpOnly; SameSite=Strict");
  }

  /** A limit must not lapse while the profiles are starting again. */
  private Optional<Profiles> find() {
    Optional<Profiles> profiles = service.get();
    if (!profiles.isPresent() && isInstalled.getAsBoolean()) {
      throw new HttpStatusException(503, "the profiles are not ready");
    }
    return profiles;
  }

  private static final class KeptLineup {
    final Viewer asked;
    final Lineup lineup;
    final long edition;
    final long nanos = System.nanoTime();

    KeptLineup(Viewer asked, Lineup lineup, long edition) {
      this.asked = asked;
      this.lineup = lineup;
      this.edition = edition;
    }
  }
}
