package org.airguide.api.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One issue of a list of fragments, such as a container or a table, while it is being read. Nothing
 * reaches the guide before {@link #replace}. It keeps no decoded fragment, and little in the heap.
 */
@ProviderType
public interface GuideBatch extends Closeable {
  /**
   * Adds a fragment of the batch's origin. It takes the place of the one in the list's last issue,
   * whatever their versions, since a version of few bits cannot be ordered after a long absence. Of
   * two versions that different lists have, the newer is in force.
   */
  void put(FragmentRecord record, Fragment decoded) throws IOException;

  /** Adds a fragment for which {@link GuideSink#holds} is true, without its bytes. */
  void keep(String id, int context) throws IOException;

  /** Adds a picture, which is known by the last segment of its location. */
  void addPicture(String location, byte[] bytes) throws IOException;

  /**
   * Puts all of it in force, or none, in place of a list's last issue. What that had and this lacks
   * is withdrawn, unless another list has it too.
   *
   * @param carrier names a group of lists, such as those of one session, for {@link
   *     GuideSink#retain}
   * @param version any number by which to know this issue again, through {@link GuideSink#lists}
   * @return the first few fragments that have displaced other bytes of their version in another
   *     list
   */
  List<Key> replace(String list, String carrier, long version) throws IOException;

  /** Names a fragment that leaves the list, for {@link #amend}. */
  void drop(String id);

  /**
   * Does as {@link #replace} does, but keeps what the last issue had and this neither puts nor
   * drops.
   *
   * @param note the format's own bytes about this issue, for {@link GuideSink#note}
   */
  void amend(String list, String carrier, byte[] note) throws IOException;
}
