package org.airguide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.Digests;
import org.airguide.base.text.FormEncoding;

/** Decides who may ask: by the Host header, by the token, and for a change by the page's origin. */
final class AccessControl {
  private static final Pattern HOST =
      Pattern.compile("(\\[[0-9a-f:.]+\\]|[a-z0-9._-]+?)\\.?(:\\d{1,5})?");

  /**
   * What the page that asks for the token is made of. None of it tells anything of the receiver.
   */
  private static final Pattern OPEN =
      Pattern.compile("/((signin|dom|words)\\.js|(base|sheets)\\.css|icon\\.svg)");

  private static final long COOKIE_SECONDS = 365L * 86_400;

  private final WebSettings settings;
  private final String cookieName;

  /** Stands for the token in a browser, whatever characters that has. */
  private final String cookieValue;

  AccessControl(WebSettings settings, int port) {
    this.settings = settings;
    this.cookieName = "airguide-" + port;
    this.cookieValue =
        Base64.getUrlEncoder().withoutPadding().encodeToString(digest("cookie " + settings.token));
  }

  /** Refuses the request, or tells whether it is still to be answered. */
  boolean admits(WebExchange exchange) throws IOException {
    String host = exchange.header("Host").toLowerCase(Locale.ROOT);
    if (!isOwn(host)) {
      throw new HttpStatusException(
          403,
          "this server does not go by that name; add it to the setting hosts, or give --web-host");
    }
    String origin = exchange.header("Origin").toLowerCase(Locale.ROOT);
    if (!origin.isEmpty() && !origin.replaceFirst("^https?://", "").equals(host)) {
      throw new HttpStatusException(403, "a page of another site may not ask");
    }
    if (settings.token.isEmpty() || OPEN.matcher(exchange.path()).matches()) {
      return true;
    }
    // A plus sign that was pasted into an address arrives as a space, of which a token has none.
    boolean inQuery = isSame(exchange.text("token").replace(' ', '+'), settings.token);
    if (inQuery && exchange.path().equals("/")) {
      signIn(exchange);
      return false;
    }
    if (!inQuery
        && !hasCookie(exchange)
        && !isSame(
            exchange.header("Authorization").replaceFirst("(?i)^Bearer +", ""), settings.token)) {
      exchange.response.setHeader("WWW-Authenticate", "Bearer realm=\"airguide\"");
      if (exchange.path().equals("/") && exchange.header("Accept").contains("text/html")) {
        exchange.response.setStatus(401);
        exchange.send("text/html; charset=utf-8", RequestRouter.bytesOf("signin.html"));
        return false;
      }
      throw new HttpStatusException(
          401, "show the token: open /?token=TOKEN, or send it as a Bearer token");
    }
    return true;
  }

  /** Another site can point its own name at this machine, but cannot make an address its name. */
  private boolean isOwn(String header) {
    Matcher parts = HOST.matcher(header);
    if (!parts.matches()) {
      return false;
    }
    String name = parts.group(1);
    try {
      return name.equals("localhost")
          || settings.hosts.contains(name)
          || Flow.address(name).isLoopbackAddress()
          || !settings.address.isLoopbackAddress();
    } catch (IllegalArgumentException noAddress) {
      return false;
    }
  }

  /** Trades the token for a cookie, and takes it out of the address bar. */
  private void signIn(WebExchange exchange) {
    FormEncoding rest = new FormEncoding();
    for (String name : Arrays.asList("lang", "tz", "theme")) {
      exchange.all(name).forEach(value -> rest.add(name, value));
    }
    setCookie(exchange);
    exchange.response.setHeader("Location", rest.toString().isEmpty() ? "./" : "./?" + rest);
    exchange.response.setStatus(303);
  }

  /** Gives a browser that has been admitted its cookie. */
  void openSession(WebExchange exchange) {
    setCookie(exchange);
    exchange.response.setStatus(204);
  }

  private void setCookie(WebExchange exchange) {
    exchange.response.setHeader(
        "Set-Cookie",
        cookieName
            + "="
            + cookieValue
            + "; Path=/; HttpOnly; SameSite=Lax; Max-Age="
            + COOKIE_SECONDS);
  }

  private boolean hasCookie(WebExchange exchange) {
    return exchange.cookies(cookieName).anyMatch(one -> isSame(one, cookieValue));
  }

  private static boolean isSame(String given, String secret) {
    return MessageDigest.isEqual(digest(given), digest(secret));
  }

  private static byte[] digest(String text) {
    return Digests.sha256().digest(text.getBytes(UTF_8));
  }
}
