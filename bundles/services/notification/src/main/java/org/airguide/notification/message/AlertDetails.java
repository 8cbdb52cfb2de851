package org.airguide.notification.message;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Notification.Presentation;

/** An alert's particulars. A reader fills them in, and they do not change after that. */
final class AlertDetails implements Alert {
  /** The priority of an alert that states none. It is shown, and takes over no screen. */
  static final int USUAL_PRIORITY = 2;

  Alert.Status status = Alert.Status.ACTUAL;
  String issuer = "";
  String audience = "public";
  OptionalInt priority = OptionalInt.empty();
  Optional<String> severity = Optional.empty();
  boolean wakesUp;
  List<String> references = emptyList();
  final Map<String, String> eventCodes = new LinkedHashMap<>();
  final Map<String, List<String>> locations = new LinkedHashMap<>();
  Texts areaNames = new Texts(emptyMap());
  OptionalInt liveService = OptionalInt.empty();
  List<Integer> liveStreams = emptyList();
  Texts liveServiceNames = areaNames;

  /**
   * A/331 table 6.12: 0 should not interrupt, 1 and 2 inform, and 3 overrides any other message.
   */
  Presentation presentation() {
    int level = priority.orElse(USUAL_PRIORITY);
    return level == 0
        ? Presentation.STORE
        : level < 3 ? Presentation.OVERLAY : Presentation.INTERRUPT;
  }

  /** Tests go on air as actual alerts with these codes (the ECIG's CAP to EAS guide, 3.9). */
  @Override
  public Alert.Status status() {
    boolean hasTestCode =
        eventCodes.entrySet().stream()
            .anyMatch(
                code ->
                    code.getKey().equalsIgnoreCase("SAME")
                        && code.getValue().matches("(?i)RWT|RMT|NPT|DMO"));
    return status == Alert.Status.ACTUAL && hasTestCode ? Alert.Status.TEST : status;
  }

  @Override
  public String issuer() {
    return issuer;
  }

  @Override
  public String audience() {
    return audience;
  }

  @Override
  public OptionalInt priority() {
    return priority;
  }

  @Override
  public Optional<String> severity() {
    return severity;
  }

  @Override
  public boolean wakesUp() {
    return wakesUp;
  }

  @Override
  public Optional<String> updates() {
    return references.stream().reduce((earlier, later) -> later);
  }

  @Override
  public List<String> references() {
    return unmodifiableList(references);
  }

  @Override
  public Map<String, String> eventCodes() {
    return unmodifiableMap(eventCodes);
  }

  @Override
  public Map<String, List<String>> locations() {
    Map<String, List<String>> copy = new LinkedHashMap<>(locations);
    copy.replaceAll((type, places) -> unmodifiableList(places));
    return unmodifiableMap(copy);
  }

  @Override
  public Texts areaNames() {
    return areaNames;
  }

  @Override
  public OptionalInt liveService() {
    return liveService;
  }

  @Override
  public List<Integer> liveStreams() {
    return unmodifiableList(liveStreams);
  }

  @Override
  public Texts liveServiceNames() {
    return liveServiceNames;
  }
}
