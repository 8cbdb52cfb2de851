package org.airguide.interaction;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.http.WebAddress;
import org.airguide.base.ip.AddressRange;
import org.airguide.base.settings.SettingValues;

/** Keeps addresses from the air out of the device itself and of the networks that it is in. */
final class AddressPolicy {
  /** The ranges of IANA's special-purpose registries that are not the Internet. */
  private static final List<AddressRange> INTERNAL =
      ranges(
          "0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24"
              + " 192.168.0.0/16 198.18.0.0/15 224.0.0.0/3 ::/16 64:ff9b:1::/48 2001::/32 fc00::/7"
              + " fe80::/9 ff00::/8");

  private static final AddressRange NAT64 = new AddressRange("64:ff9b::/96");
  private static final AddressRange SIX_TO_FOUR = new AddressRange("2002::/16");

  private final Set<String> hosts = new HashSet<>();
  private final List<AddressRange> allowed = new ArrayList<>();

  /** Each entry of {@code allow} is a host's name, an address, or a range such as 10.0.0.0/8. */
  AddressPolicy(SettingValues values) {
    for (String exception : values.list("allow")) {
      if (AddressRange.isHostName(exception)) {
        hosts.add(exception.toLowerCase(Locale.ROOT));
      } else {
        allowed.add(new AddressRange(exception));
      }
    }
  }

  /** Whether it may lead anywhere, whatever its host resolves to. */
  boolean exempts(WebAddress address) {
    return address.isTrusted() || hosts.contains(address.uri().getHost().toLowerCase(Locale.ROOT));
  }

  boolean permits(InetAddress address) {
    byte[] bytes = address.getAddress();
    // A translator passes these on to the IPv4 address within.
    byte[] reached =
        NAT64.holds(bytes)
            ? Arrays.copyOfRange(bytes, 12, 16)
            : SIX_TO_FOUR.holds(bytes) ? Arrays.copyOfRange(bytes, 2, 6) : bytes;
    return allowed.stream().anyMatch(range -> range.holds(bytes) || range.holds(reached))
        || INTERNAL.stream().noneMatch(range -> range.holds(reached));
  }

  private static List<AddressRange> ranges(String all) {
    return Stream.of(all.split(" ", -1)).map(AddressRange::new).collect(Collectors.toList());
  }
}
