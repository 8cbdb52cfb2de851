package org.airguide.dvbh;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.format.SectionReader;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.Channel;
import org.jspecify.annotations.Nullable;

/**
 * Says which frequency of a list a tuner should be on. It visits each in turn, and then rests on
 * one until the next lap. It outlives a tuner that the host takes, so the lap goes on from there.
 */
public final class FrequencyScan {
  /** Time for a tuner to lock. */
  private static final int LOCK_MILLIS = 4000;

  /** The SDT comes every 2 s, and ATSC's MGT sooner. */
  private static final int FIRST_TABLES_MILLIS = 2500;

  /** A silent frequency is tried again this soon, in case the cause was a tunnel. */
  private static final int SECOND_TRY_MILLIS = 120_000;

  private static final Pattern FREQUENCY =
      Pattern.compile("(?i)(\\d{1,11}(?:\\.\\d{1,6})?) ?(|Hz|kHz|MHz)(?: ?/ ?([5-8]) ?(?:MHz)?)?");

  private final List<Channel> channels;
  private final long longestVisitMillis;
  private final long restMillis;

  /** What is left of the lap. The first is being visited. */
  private final Deque<Channel> lap = new ArrayDeque<>();

  /** Those that had no signal at their last visit, and those that had none twice running. */
  private final Set<Channel> silent = new LinkedHashSet<>();

  private final Set<Channel> vacant = new HashSet<>();
  private boolean lapped;
  private long lapEndedAt;
  private @Nullable Channel restChannel;
  private boolean restHasData;

  /** Takes the settings of {@code org.airguide.dvbh}. */
  public FrequencyScan(SettingValues settings) {
    channels =
        new ArrayList<>(
            new LinkedHashSet<>(settings.parseEach("frequencies", FrequencyScan::parse)));
    longestVisitMillis = settings.number("visitSeconds") * 1000;
    restMillis = settings.number("revisitSeconds") * 1000;
    lap.addAll(channels);
  }

  /** Reads one such as {@code 474}, {@code 177.5MHz/7} or {@code 474000000}. */
  public static Channel parse(String text) {
    Matcher parts = FREQUENCY.matcher(text);
    if (parts.matches()) {
      double number = Double.parseDouble(parts.group(1));
      String unit = parts.group(2).toLowerCase(Locale.ROOT);
      boolean mega = unit.equals("mhz") || (unit.isEmpty() && number < 20_000);
      long hertz = Math.round(number * (mega ? 1e6 : unit.equals("khz") ? 1e3 : 1));
      int width = parts.group(3) != null ? Integer.parseInt(parts.group(3)) : hertz < 3e8 ? 7 : 8;
      if (hertz >= 2e7 && hertz <= 2e10) {
        return new Channel(hertz, width * 1_000_000, true);
      }
    }
    throw new IllegalArgumentException(
        "write a frequency as 474MHz or 474000000, and with its bandwidth as 177.5MHz/7");
  }

  boolean isVisiting() {
    return !lap.isEmpty();
  }

  int unvisited() {
    return lapped ? 0 : lap.size();
  }

  /** Where the tuner should be, unless there is no list. */
  Optional<Channel> channel() {
    return isVisiting() ? Optional.of(lap.getFirst()) : Optional.ofNullable(restChannel);
  }

  /**
   * Whether a visit has lasted long enough.
   *
   * @param silentMillis the time since the last sound packet, or since the tuning
   * @param heardMillis the time since the first, or 0
   */
  boolean isVisitOver(long silentMillis, long heardMillis, SectionReaders readers) {
    return silentMillis >= LOCK_MILLIS
        || heardMillis >= longestVisitMillis
        || (!readers.any(SectionReader::awaitsMore)
            && (heardMillis >= FIRST_TABLES_MILLIS || readers.any(SectionReader::hasGuide)));
  }

  /**
   * Ends a visit. The rest is on the last channel with IP flows, or else with a signal.
   *
   * @return whether the channel has now proved vacant: silent twice, while another had a signal
   */
  boolean visited(boolean hasSignal, boolean hasData, long now) {
    Channel channel = lap.removeFirst();
    lapped |= lap.isEmpty();
    lapEndedAt = now;
    if (!hasSignal) {
      return !silent.add(channel) && restChannel != null && vacant.add(channel);
    }
    silent.remove(channel);
    vacant.remove(channel);
    if (hasData || !restHasData) {
      restChannel = channel;
      restHasData = hasData;
    }
    return false;
  }

  /** Begins another lap if one is due, or the rest has lost its signal. Tells whether it did. */
  boolean beginsLap(long silentMillis, long now) {
    if (restChannel == null || silentMillis >= LOCK_MILLIS || now - lapEndedAt >= restMillis) {
      lap.addAll(channels);
      restChannel = null;
      restHasData = false;
    } else if (silent.size() > vacant.size() && now - lapEndedAt >= SECOND_TRY_MILLIS) {
      silent.stream().filter(channel -> !vacant.contains(channel)).forEach(lap::add);
    }
    return isVisiting();
  }
}
