package org.airguide.ipdc.http;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.FormEncoding;

/** A query's keys (TS 102 471 10.5). The values of one key have commas between them. */
public final class EsgQueryKeys {
  public static final String BOOTSTRAP = "bootstrap";
  public static final String LIST = "DeliveryList";
  public static final String CONTAINER = "ESGContainer";
  public static final String FRAGMENT = "ESGFragment";
  public static final String LAST_UPDATED = "LASTUPDATED";
  public static final String SUB_LIST = "subListID";
  public static final String CONTAINER_ID = "containerID";
  public static final String FRAGMENT_ID = "fragmentID";
  public static final String CONTAINER_ENCODING = "accept-container-encoding";
  public static final String FRAGMENT_ENCODING = "accept-xmlfragment-encoding";

  private final Map<String, List<String>> values = new LinkedHashMap<>();

  public EsgQueryKeys(String type) {
    add("type", type);
  }

  private EsgQueryKeys() {}

  /** Reads a form. A comma that is escaped belongs to its value. */
  public static EsgQueryKeys parse(String form) throws MalformedException {
    EsgQueryKeys keys = new EsgQueryKeys();
    for (Map.Entry<String, List<String>> key :
        FormEncoding.parse(form.replace(',', '\0')).byKey().entrySet()) {
      key.getValue()
          .forEach(
              all ->
                  Arrays.stream(all.split("\0", -1))
                      .forEach(value -> keys.add(key.getKey(), value.trim())));
    }
    return keys;
  }

  public EsgQueryKeys add(String key, Object value) {
    values.computeIfAbsent(key, name -> new ArrayList<>()).add(value.toString());
    return this;
  }

  /** The values of a key in any case, since the standard spells them in several. */
  public List<String> all(String key) {
    return values.entrySet().stream()
        .filter(one -> one.getKey().equalsIgnoreCase(key))
        .flatMap(one -> one.getValue().stream())
        .collect(Collectors.toList());
  }

  public String first(String key) {
    return all(key).stream().findFirst().orElse("");
  }

  public String type() {
    return first("type").replace("\"", "");
  }

  /** The encoded form, with the type first. */
  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(
            key ->
                FormEncoding.encode(key.getKey())
                    + "="
                    + key.getValue().stream()
                        .map(FormEncoding::encode)
                        .collect(Collectors.joining(",")))
        .collect(Collectors.joining("&"));
  }
}
