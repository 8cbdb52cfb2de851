package org.airguide.flute.spool;

import org.jspecify.annotations.Nullable;

/** Things in order of last use. They carry their own links, so a use allocates nothing. */
public final class LruList<T extends LruList.Link<T>> {
  private @Nullable T oldest;
  private @Nullable T newest;

  /** The sum of its members' weights. */
  public long weight;

  /** A member of at most one chain. */
  public abstract static class Link<T extends Link<T>> {
    public @Nullable LruList<T> list;
    @Nullable T older;
    public @Nullable T newer;
    public int weight;
  }

  public @Nullable T oldest() {
    return oldest;
  }

  /** Makes something the newest member, taking it from any chain that it is in. */
  public void use(T member) {
    if (newest == member) {
      return;
    }
    leave(member);
    member.list = this;
    member.older = newest;
    if (newest == null) {
      oldest = member;
    } else {
      newest.newer = member;
    }
    newest = member;
    weight += member.weight;
  }

  public static <T extends Link<T>> void leave(T member) {
    LruList<T> list = member.list;
    if (list == null) {
      return;
    }
    if (member.older == null) {
      list.oldest = member.newer;
    } else {
      member.older.newer = member.newer;
    }
    if (member.newer == null) {
      list.newest = member.older;
    } else {
      member.newer.older = member.older;
    }
    list.weight -= member.weight;
    member.list = null;
    member.older = null;
    member.newer = null;
  }
}
