package org.airguide.store;

/**
 * The conditions under which a declaration d is not yet met, at the time ?1. Versions have 32 bits,
 * and an unknown time is negative.
 */
public final class UnmetDeclarations {
  private static final String DECLARATION_OF_R =
      " FROM declared WHERE origin = r.origin AND hash = r.hash AND version = r.version";
  private static final String BEGUN =
      "(?1 < 0 OR coalesce(r.valid_from, (SELECT min(coalesce(valid_from, 0))"
          + DECLARATION_OF_R
          + "), 0) <= max(?1, coalesce(d.valid_from, 0)))";
  private static final String WANTED = " WHERE wanted AND coalesce(valid_to >= ?1, true) AND NOT ";
  private static final String CANDIDATES =
      " AND r.hash = d.hash AND (r.version - d.version) & 0x80000000 = 0"
          + " AND (r.version = d.version OR "
          + BEGUN
          + ")";

  /** What is worth asking for: neither that version is held, nor a newer one that has begun. */
  public static final String OR_NEWER = " FROM declared d" + unmet("d.origin");

  /** The same for the staged lines of the origin ?2. */
  public static final String STAGED = " FROM staged d" + unmet("?2");

  /**
   * What keeps a guide from being complete. That is also a newer version, unless it is declared
   * too, was set to take over at a time, or is a deletion.
   */
  public static final String EXACTLY =
      " FROM declared d"
          + WANTED
          + "(SELECT coalesce(min(CASE WHEN r.version = d.version THEN true"
          + " ELSE r.valid_from IS NOT NULL OR r.body IS NULL OR EXISTS (SELECT 1"
          + DECLARATION_OF_R
          + ") END), false) FROM record r WHERE r.origin = d.origin"
          + CANDIDATES
          + ")";

  private UnmetDeclarations() {}

  private static String unmet(String origin) {
    return WANTED + "EXISTS (SELECT 1 FROM record r WHERE r.origin = " + origin + CANDIDATES + ")";
  }
}
