package org.airguide.flute;

import org.jspecify.annotations.Nullable;

/** Things in order of last use. They carry their own links, so a use allocates nothing. */
final class Chain<T extends Chain.Link<T>> {
  private @Nullable T oldest;
  private @Nullable T newest;

  /** The sum of its members' weights. */
  long weight;

  /** A member of at most one chain. */
  abstract static class Link<T extends Link<T>> {
    @Nullable Chain<T> chain;
    @Nullable T older;
    @Nullable T newer;
    int weight;
  }

  @Nullable T oldest() {
    return oldest;
  }

  /** Makes something the newest member, taking it from any chain that it is in. */
  void use(T member) {
    if (newest == member) {
      return;
    }
    leave(member);
    member.chain = this;
    member.older = newest;
    if (newest == null) {
      oldest = member;
    } else {
      newest.newer = member;
    }
    newest = member;
    weight += member.weight;
  }

  static <T extends Link<T>> void leave(T member) {
    Chain<T> chain = member.chain;
    if (chain == null) {
      return;
    }
    if (member.older == null) {
      chain.oldest = member.newer;
    } else {
      member.older.newer = member.newer;
    }
    if (member.newer == null) {
      chain.newest = member.older;
    } else {
      member.newer.older = member.older;
    }
    chain.weight -= member.weight;
    member.chain = null;
    member.older = null;
    member.newer = null;
  }
}
