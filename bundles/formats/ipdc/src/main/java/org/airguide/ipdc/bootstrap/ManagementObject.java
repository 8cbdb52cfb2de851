package org.airguide.ipdc.bootstrap;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.host.Location;
import org.airguide.api.http.WebAddress;
import org.airguide.base.settings.SettingValues;

/**
 * The IPDC management object (TS 102 471 I.1.1), from settings that are named by their paths below
 * {@code IPDC}, such as {@code EntryPoints/home/BootstrapEntryPointURL}.
 */
public final class ManagementObject {
  /** One node below {@code EntryPoints}. */
  public static final class Entry {
    public final WebAddress address;

    /** The guide or provider to select, if any. */
    public final Set<String> names;

    private final boolean active;
    private final boolean home;
    private final Map<String, Set<String>> leaves = new HashMap<>();
    private final Map<String, Long> query = new LinkedHashMap<>();
    private final double[] circle;

    private Entry(SettingValues values, String node, Map<String, Long> operator) {
      address = WebAddress.configured(values.text(node + "BootstrapEntryPointURL"));
      active = values.flag(node + "ActiveEntryPoint");
      home = values.flag(node + "HomeEntryPoint");
      Set<String> guide = values.list(node + "ESG/ESG_URI");
      names = guide.isEmpty() ? values.list(node + "ESG/ProviderID") : guide;
      for (String leaf : PLACES) {
        leaves.put(leaf, values.list(node + leaf));
      }
      values
          .optionalNumber(node + "DVBNetwork/PlatformID")
          .ifPresent(id -> query.put("platformID", id));
      values
          .optionalNumber(node + "DVBNetwork/NetworkID")
          .ifPresent(id -> query.put("networkID", id));
      query.putAll(operator);
      String gps = node + "Region/GPS/";
      circle =
          !values.isSet(gps + "radius") || !has(values, gps + "latitude", gps + "longitude")
              ? new double[0]
              : Stream.of("latitude", "longitude", "radius")
                  .mapToDouble(leaf -> Double.parseDouble(values.text(gps + leaf)))
                  .toArray();
    }

    /** The keys of table 17. */
    public Map<String, Long> query() {
      return Collections.unmodifiableMap(query);
    }

    private int fit(Location location) {
      LocationMatch match =
          new LocationMatch(location)
              .with(Location.Code.REGION, leaves("Region/CountryCode"))
              .with(Location.Code.MOBILE_COUNTRY, leaves("Region/GSM/MCC", "Region/WCDMA/MCC"))
              .with(Location.Code.MOBILE_NETWORK, leaves("Region/GSM/MNC", "Region/WCDMA/NID"))
              .with(Location.Code.MOBILE_AREA, leaves("Region/GSM/LAC", "Region/WCDMA/LAC"))
              .with(Location.Code.DVB_NETWORK, leaves("DVBNetwork/NetworkID"))
              .with(Location.Code.DVB_H_CELL, leaves("DVBNetwork/CellID"));
      return (circle.length == 0 ? match : match.withCircle(circle[0], circle[1], circle[2]))
          .score();
    }

    private List<String> leaves(String... paths) {
      return Stream.of(paths)
          .flatMap(path -> requireNonNull(leaves.get(path)).stream())
          .collect(Collectors.toList());
    }
  }

  private static final List<String> PLACES =
      Collections.unmodifiableList(
          Arrays.asList(
              "Region/CountryCode",
              "Region/GSM/MCC",
              "Region/GSM/MNC",
              "Region/GSM/LAC",
              "Region/WCDMA/MCC",
              "Region/WCDMA/NID",
              "Region/WCDMA/LAC",
              "DVBNetwork/NetworkID",
              "DVBNetwork/CellID"));

  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Long> operator;

  /** Reads it. A node that lacks a leaf that it needs is a finding, and is left out. */
  public ManagementObject(SettingValues values) {
    operator =
        nodes(values, "TerminalInfo/IPDCOperators/").stream()
            .findFirst()
            .map(node -> operatorAt(values, node))
            .orElse(Collections.emptyMap());
    for (String node : nodes(values, "EntryPoints/")) {
      if (has(values, node + "BootstrapEntryPointURL")) {
        entries.add(new Entry(values, node, operator));
      }
    }
  }

  /** The keys that name the terminal's home operator in a query, if it has one. */
  public Map<String, Long> operator() {
    return operator;
  }

  /** The active entry point, or else the one whose region fits best, or else the home one. */
  public Optional<Entry> entryAt(Location location) {
    return entries.stream()
        .filter(
            entry ->
                entry.active
                    || entry.home
                    || entry.fit(location) > 0
                    || (entries.size() == 1 && entry.fit(location) == 0))
        .max(
            Comparator.<Entry, Boolean>comparing(entry -> entry.active)
                .thenComparingInt(entry -> Math.max(0, entry.fit(location)))
                .thenComparing(entry -> entry.home));
  }

  private static Map<String, Long> operatorAt(SettingValues values, String node) {
    Map<String, Long> keys = new LinkedHashMap<>();
    if (has(values, node + "IPDCKMSID", node + "IPDCOperatorID")) {
      keys.put("IPDCKMSID", values.number(node + "IPDCKMSID"));
      keys.put("IPDCOperatorID", values.number(node + "IPDCOperatorID"));
    }
    return keys;
  }

  private static Set<String> nodes(SettingValues values, String parent) {
    return values.names().stream()
        .filter(key -> key.startsWith(parent) && key.indexOf('/', parent.length()) > 0)
        .map(key -> key.substring(0, key.indexOf('/', parent.length()) + 1))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static boolean has(SettingValues values, String... needed) {
    for (String name : needed) {
      if (!values.isSet(name)) {
        if (!values.isWrong(name)) {
          values.reject(name, name + " must be set");
        }
        return false;
      }
    }
    return true;
  }
}
