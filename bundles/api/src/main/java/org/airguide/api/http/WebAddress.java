package org.airguide.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An HTTP or HTTPS URL, and how far it is trusted. */
public final class WebAddress {
  private static final int MAX_LENGTH = 8192;

  private final URI uri;
  private final boolean trusted;

  private WebAddress(URI uri, boolean trusted) {
    this.uri = uri;
    this.trusted = trusted;
  }

  /**
   * An address that the user typed or configured, which may lead anywhere.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static WebAddress configured(String url) {
    return new WebAddress(parse(url), true);
  }

  /**
   * An address from the air, which reaches a private network only where configuration allows it.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static WebAddress fromAir(String url) {
    return new WebAddress(parse(url), false);
  }

  /** Whether text starts as such a URL does. */
  public static boolean isWeb(String text) {
    return text.trim().matches("(?is)https?:.*");
  }

  /**
   * Follows a reference, absolute or relative, that this address's server gave. Trust goes only as
   * far as the same host.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public WebAddress resolve(String reference) {
    String text = escaped(reference);
    // URI.resolve follows RFC 2396, which drops the last segment for these two.
    URI next =
        parse(
            text.isEmpty()
                ? uri.toString()
                : text.startsWith("?")
                    ? uri.toString().replaceFirst("\\?.*", "") + text
                    : uri.resolve(text).toString());
    return new WebAddress(next, trusted && next.getHost().equalsIgnoreCase(uri.getHost()));
  }

  /** This address with more in its query, which is already encoded. */
  public WebAddress withQuery(String query) {
    return new WebAddress(parse(uri + (uri.getRawQuery() == null ? "?" : "&") + query), trusted);
  }

  /** It is in ASCII, and has a host and a path, but no fragment and no user. */
  public URI uri() {
    return uri;
  }

  public boolean isTrusted() {
    return trusted;
  }

  private static URI parse(String url) {
    if (url.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a URL is past the limit of " + MAX_LENGTH + " characters");
    }
    String text = escaped(url).replaceFirst("(?i)^(https?://[^/?]*)(\\?|$)", "$1/$2");
    if (text.matches("(?i)https?://[^/]*@.*")) {
      throw new IllegalArgumentException("a URL may not hold a user or a password");
    }
    try {
      URI uri = new URI(text);
      if (isWeb(text) && uri.getHost() != null && uri.getPort() <= 0xFFFF) {
        return uri;
      }
    } catch (java.net.URISyntaxException e) {
      throw new IllegalArgumentException(text + " is no URL: " + e.getReason(), e);
    }
    throw new IllegalArgumentException(text + " is not of the form http[s]://host[:port]/path");
  }

  /** Escapes what a browser would, so that no text can end a request's line. */
  private static String escaped(String url) {
    StringBuilder out = new StringBuilder();
    for (byte b : url.trim().replaceFirst("(?s)#.*", "").getBytes(UTF_8)) {
      if (b <= ' ' || b == 0x7F || "\"<>\\^`{|}".indexOf(b) >= 0) {
        out.append(String.format(Locale.ROOT, "%%%02X", b & 0xFF));
      } else {
        out.append((char) b);
      }
    }
    return out.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WebAddress
        && uri.equals(((WebAddress) other).uri)
        && trusted == ((WebAddress) other).trusted;
  }

  @Override
  public int hashCode() {
    return uri.hashCode();
  }

  @Override
  public String toString() {
    return uri.toString();
  }
}
