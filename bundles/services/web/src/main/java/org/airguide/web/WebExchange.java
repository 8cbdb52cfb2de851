package org.airguide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.stream.JsonGenerator;
import jakarta.json.stream.JsonGeneratorFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.airguide.api.guide.Viewer;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.xml.XmlValues;

/** One request, with checked parameters, and the ways to answer it. */
public final class WebExchange {
  private static final JsonGeneratorFactory JSON =
      Json.createGeneratorFactory(Collections.emptyMap());
  private static final int MAX_LANGUAGES = 8;
  private static final int MAX_VALUE = 2048;

  public final HttpServletRequest request;
  public final HttpServletResponse response;
  private final Map<String, List<String>> parameters;

  WebExchange(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
    try {
      parameters = FormEncoding.parse(Objects.toString(request.getQueryString(), "")).byKey();
    } catch (MalformedException e) {
      throw new HttpStatusException(400, "the query cannot be read: " + e.getMessage());
    }
  }

  String path() {
    return request.getRequestURI();
  }

  public String header(String name) {
    return Objects.toString(request.getHeader(name), "");
  }

  /** The values of the cookies with a name. */
  public Stream<String> cookies(String name) {
    return Stream.of(header("Cookie").split(";", -1))
        .map(String::trim)
        .filter(one -> one.startsWith(name + "="))
        .map(one -> one.substring(name.length() + 1));
  }

  /** The one field of a form in the body, for a secret that no address may hold. */
  public String formField(String name) throws IOException {
    try {
      byte[] body = BoundedStreams.readAll(request.getInputStream(), MAX_VALUE, "a form");
      List<String> values = FormEncoding.parse(new String(body, UTF_8).trim()).byKey().get(name);
      if (values == null || values.size() != 1) {
        throw new MalformedException("it must be a form with one " + name + "=");
      }
      return values.get(0);
    } catch (MalformedException e) {
      throw new HttpStatusException(400, "the body cannot be read: " + e.getMessage());
    }
  }

  public List<String> all(String name) {
    return parameters.getOrDefault(name, Collections.emptyList());
  }

  /** A parameter, or the empty string. */
  public String text(String name) {
    List<String> values = all(name);
    if (values.size() > 1) {
      throw new HttpStatusException(400, name + " is given more than once");
    } else if (!values.isEmpty() && values.get(0).length() > MAX_VALUE) {
      throw new HttpStatusException(
          400, name + " is past the limit of " + MAX_VALUE + " characters");
    }
    return values.isEmpty() ? "" : values.get(0);
  }

  public int number(String name, int fallback, int least, int most) {
    String text = text(name);
    long value = text.isEmpty() ? fallback : XmlValues.unsigned(text).orElse(-1);
    if (value < least || value > most) {
      throw new HttpStatusException(
          400, name + " must be a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  public Optional<Instant> time(String name) {
    // The plus sign of an offset arrives as a space unless the client has escaped it.
    String text = text(name).replaceFirst("(T.*) ", "$1+");
    Optional<Instant> time = XmlValues.dateTime(text);
    if (!text.isEmpty() && !time.isPresent()) {
      throw new HttpStatusException(
          400, name + " must be an ISO 8601 time such as 2020-11-17T20:00:00Z");
    }
    return time;
  }

  /** Someone who reads the languages of {@code lang}, or else those of Accept-Language. */
  public Viewer viewer() {
    List<String> tags = new ArrayList<>(Arrays.asList(text("lang").split(",", -1)));
    if (text("lang").isEmpty() && !header("Accept-Language").isEmpty()) {
      tags =
          Collections.list(request.getLocales()).stream()
              .map(Locale::toLanguageTag)
              .collect(Collectors.toList());
    }
    return Viewer.ANYONE.withLanguages(
        tags.stream()
            .map(String::trim)
            .filter(tag -> tag.matches("[A-Za-z0-9_-]{1,35}"))
            .limit(MAX_LANGUAGES)
            .collect(Collectors.toList()));
  }

  /** Sets an ETag, and answers 304 if the client has it (RFC 9110 13.1.2). */
  public boolean isUnchanged(String tag) {
    String quoted = String.format(Locale.ROOT, "\"%016x\"", KeyHash.of(tag));
    response.setHeader("ETag", "W/" + quoted);
    response.setHeader("Cache-Control", "private, no-cache");
    boolean same =
        Stream.of(header("If-None-Match").split(",", -1))
            .map(one -> one.trim().replaceFirst("^W/", ""))
            .anyMatch(one -> one.equals(quoted) || one.equals("*"));
    if (same) {
      response.setStatus(304);
    }
    return same;
  }

  public void send(String type, byte[] body) throws IOException {
    response.setContentType(type);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }

  public void sendJson(byte[] body) throws IOException {
    send("application/json", body);
  }

  /**
   * An object with these members. It is made whole before it is sent, so no client holds up the
   * store.
   */
  public static byte[] json(Consumer<JsonGenerator> members) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    JsonGenerator json = JSON.createGenerator(new OutputStreamWriter(bytes, UTF_8));
    members.accept(json.writeStartObject());
    json.writeEnd().close();
    return bytes.toByteArray();
  }
}
