package org.airguide.guide.query;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.base.settings.SettingValues;

/** Whose subscriber the terminal is, and whose guest. Without a home, no roaming rule applies. */
public final class OperatorAffiliation {
  private static final Pattern NETWORK = Pattern.compile("(\\d{3})[- ]?(\\d{2,3})");
  private static final List<String> CODES =
      Arrays.asList(
          "id",
          "mobileCountryCode",
          "mobileNetworkCode",
          "networkSubsetCode",
          "code",
          "serviceProviderCode",
          "corporateCode",
          "serviceProviderName",
          "nonSmartCardCode",
          "iRMBasedMIN",
          "hRPDRealm");

  private final List<Map<String, String>> home;
  private final List<Map<String, String>> visited;

  public OperatorAffiliation(SettingValues values) {
    home = values.parseEach("home", OperatorAffiliation::codes);
    visited = values.parseEach("visited", OperatorAffiliation::codes);
    if (!values.isSet("home") && !visited.isEmpty()) {
      values.reject("visited", "visited needs home, which may be 'none'");
    }
  }

  boolean filters() {
    return !home.isEmpty();
  }

  boolean isHome(DescriptorMetadata.Operator operator) {
    return home.stream().anyMatch(operator::matches);
  }

  /** Whether another operator's rules count. */
  boolean visits(DescriptorMetadata.Operator operator) {
    return visited.isEmpty() || visited.stream().anyMatch(operator::matches);
  }

  private static Map<String, String> codes(String text) {
    Map<String, String> codes = new HashMap<>();
    Matcher network = NETWORK.matcher(text);
    if (network.matches()) {
      codes.put("mobileCountryCode", network.group(1));
      codes.put("mobileNetworkCode", network.group(2));
    }
    if (!text.contains("=")) {
      codes.put("id", text);
      codes.put("nonSmartCardCode", text);
      return codes;
    }
    for (String pair : text.split("\\s*[;,]\\s*", -1)) {
      String[] parts = pair.split("\\s*=\\s*", 2);
      Optional<String> name = CODES.stream().filter(parts[0]::equalsIgnoreCase).findFirst();
      if (name.isPresent() && parts.length == 2) {
        codes.put(name.get(), parts[1]);
      } else if (!pair.isEmpty()) {
        throw new IllegalArgumentException(
            "'" + pair + "' is not NAME=VALUE with one of " + String.join(", ", CODES));
      }
    }
    return codes;
  }
}
