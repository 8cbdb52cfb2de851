package org.airguide.analyser;

import java.util.BitSet;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.guide.Programme;

/**
 * Which three-hour segments of a schedule in tables have come, so that what reception lacks is not
 * taken for the broadcaster's gap or overlap.
 */
final class ScheduleCoverage {
  static final int SEGMENT_SECONDS = 3 * 3600;

  /** The segments that lack a section. */
  final BitSet incomplete = new BitSet();

  /** Those of which the guide may hold a part from an earlier version. */
  final BitSet outdated = new BitSet();

  /** The programmes that present/following has otherwise than the schedule. */
  final Set<String> disputed = new HashSet<>();

  /** The present programme and the following one, between which there is no other. */
  final Set<String> presentFollowing = new HashSet<>();

  /** The start of segment 0, in segments since 1970. */
  OptionalLong first = OptionalLong.empty();

  /** Whether two programmes may seem not to meet for a reason that is reported elsewhere. */
  boolean explains(Programme before, Programme next) {
    BitSet doubtful = next.start().isAfter(before.stop()) ? incomplete : outdated;
    if (disputed.contains(before.contentId()) || disputed.contains(next.contentId())) {
      return true;
    } else if (presentFollowing.contains(before.contentId())
        && presentFollowing.contains(next.contentId())) {
      return false;
    } else if (!first.isPresent()) {
      return !doubtful.isEmpty();
    }
    int lacking = doubtful.nextSetBit(segmentOf(before));
    return lacking >= 0 && lacking <= segmentOf(next);
  }

  private int segmentOf(Programme programme) {
    long segment = Math.floorDiv(programme.start().getEpochSecond(), SEGMENT_SECONDS);
    return (int) Math.max(0, segment - first.getAsLong());
  }
}
