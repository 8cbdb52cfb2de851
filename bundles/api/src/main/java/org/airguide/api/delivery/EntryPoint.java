package org.airguide.api.delivery;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.airguide.api.http.WebAddress;
import org.jspecify.annotations.Nullable;

/** Where a guide starts: at a session, or at a URL. */
public final class EntryPoint {
  private final String origin;
  private final @Nullable SessionRequest request;
  private final @Nullable WebAddress address;
  private final String format;
  private final boolean tentative;
  private final @Nullable String place;

  /**
   * Names an entry point on the air.
   *
   * @param origin the provider or stream that scopes the guide's ids
   */
  public EntryPoint(String origin, SessionRequest request) {
    this(origin, request, null, "", false, null);
  }

  private EntryPoint(
      String origin,
      @Nullable SessionRequest request,
      @Nullable WebAddress address,
      String format,
      boolean tentative,
      @Nullable String place) {
    this.place = place;
    this.tentative = tentative;
    this.origin = origin;
    this.request = request;
    this.address = address;
    this.format = format;
  }

  /** A FLUTE session of no known provider, whose origin is its own address and port. */
  public static EntryPoint at(Session session) {
    return new EntryPoint(session.flow().fromAnySource().toString(), SessionRequest.flute(session));
  }

  /**
   * Names an entry point on the interaction channel. If its origin is on the air too, it is used
   * only for what the broadcast fails to bring.
   *
   * @param format the name of the guide format that is served there, or empty to let each try
   */
  public static EntryPoint onWeb(String origin, WebAddress address, String format) {
    return new EntryPoint(origin, null, address, format, false, null);
  }

  /**
   * Reads what a user gave: a {@code udp://} address, or an {@code http(s)://} one, whose fragment
   * may name its format, as in {@code #oma}. The origin is the address.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static EntryPoint parse(String url) {
    if (WebAddress.isWeb(url)) {
      WebAddress address = WebAddress.configured(url);
      String format = url.trim().replaceFirst("^[^#]*#?", "").toLowerCase(Locale.ROOT);
      return onWeb(address.toString(), address, format);
    }
    SessionRequest request = SessionRequest.parse(url);
    return new EntryPoint(at(request.session()).origin(), request);
  }

  public EntryPoint withOrigin(String other) {
    return new EntryPoint(other, request, address, format, tentative, place);
  }

  /**
   * Says where the origin is heard, such as a tuner and its frequency. Two origins with one place
   * cannot both be in reach, unless both are being published at once. The name is kept with the
   * guide, so it must be the same after a restart.
   */
  public EntryPoint withPlace(String where) {
    return new EntryPoint(origin, request, address, format, tentative, where);
  }

  /** Where the origin is heard, if its discovery says. See {@link #withPlace}. */
  public Optional<String> place() {
    return Optional.ofNullable(place);
  }

  /**
   * Marks a well-known session, which a network need not use. The guide waits for it only while no
   * other session has answered.
   */
  public EntryPoint tentative() {
    return new EntryPoint(origin, request, address, format, true, place);
  }

  public boolean isTentative() {
    return tentative;
  }

  public String origin() {
    return origin;
  }

  /** The session of an entry point that has no {@link #address}. */
  public SessionRequest request() {
    if (request == null) {
      throw new IllegalStateException(address + " is no session");
    }
    return request;
  }

  /** Its URL, if it is on the interaction channel. */
  public Optional<WebAddress> address() {
    return Optional.ofNullable(address);
  }

  /** The format that is served at its URL, or empty if that is not known. */
  public String format() {
    return format;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof EntryPoint)) {
      return false;
    }
    EntryPoint that = (EntryPoint) other;
    return origin.equals(that.origin)
        && Objects.equals(request, that.request)
        && Objects.equals(address, that.address)
        && format.equals(that.format)
        && Objects.equals(place, that.place)
        && tentative == that.tentative;
  }

  @Override
  public int hashCode() {
    return Objects.hash(origin, request, address, format);
  }
}
