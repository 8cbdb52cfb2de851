package org.airguide.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonMap;

import jakarta.json.JsonException;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Service;
import org.airguide.api.update.UpdateStatus;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.text.UntrustedText;

/** The JSON that is published. It needs no framework. */
public final class JsonPayloads {
  /** Looking it up costs more than writing a payload does. */
  private static final JsonProvider JSON = JsonProvider.provider();

  private JsonPayloads() {}

  /** What a unit publishes, retained, on {@code Topics.of(unit, "release")}. */
  public static byte[] release(UpdateStatus status) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("state", NotificationFields.word(status.state()));
    fields.put("unit", status.unit());
    fields.put("model", status.model());
    fields.put("running", status.running());
    fields.put(
        "candidate",
        status.candidate().isPresent() ? status.candidate().getAsLong() : JsonValue.NULL);
    Map<String, Object> failed = new LinkedHashMap<>();
    new TreeMap<>(status.failed()).forEach((release, why) -> failed.put(release.toString(), why));
    fields.put("failed", failed);
    fields.put("detail", status.detail());
    return of(fields);
  }

  static byte[] status(boolean online) {
    return of(singletonMap("online", online));
  }

  static byte[] nowNext(Service service, NowNext programmes, List<String> languages) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("origin", service.key().origin());
    fields.put("service", service.key().id());
    fields.put("name", cut(service.names().in(languages)));
    fields.put("channel", service.channel().orElse(""));
    fields.put("timeKnown", programmes.isTimeKnown());
    fields.put(
        "now", programmes.now().<Object>map(one -> of(one, languages)).orElse(JsonValue.NULL));
    fields.put(
        "next", programmes.next().<Object>map(one -> of(one, languages)).orElse(JsonValue.NULL));
    return of(fields);
  }

  static byte[] of(Map<String, Object> fields) {
    return JSON.createObjectBuilder(fields).build().toString().getBytes(UTF_8);
  }

  /** Reads a command, which is an object of strings, or a bare word. */
  static Map<String, String> command(byte[] payload) throws MalformedException {
    String text = UntrustedText.utf8(payload).replace("\uFEFF", "").trim();
    if (text.matches("[\\w-]{1,64}")) {
      return singletonMap("command", text);
    }
    try (JsonReader reader = JSON.createReader(new StringReader(text))) {
      Map<String, String> fields = new HashMap<>();
      reader
          .readObject()
          .forEach(
              (name, value) ->
                  fields.put(
                      name,
                      value instanceof JsonString
                          ? ((JsonString) value).getString()
                          : value.toString()));
      return fields;
    } catch (JsonException | IllegalStateException | NumberFormatException e) {
      throw new MalformedException("it is no JSON object", e);
    }
  }

  private static Map<String, Object> of(Programme programme, List<String> languages) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("content", programme.contentId());
    fields.put("title", cut(programme.title(languages)));
    fields.put("start", programme.start().toString());
    fields.put("stop", programme.stop().toString());
    return fields;
  }

  private static String cut(String text) {
    return text.codePointCount(0, text.length()) <= 256
        ? text
        : text.substring(0, text.offsetByCodePoints(0, 256));
  }
}
