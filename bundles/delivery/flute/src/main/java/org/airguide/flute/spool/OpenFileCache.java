package org.airguide.flute.spool;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The few files that were used last, kept open. Its user synchronizes on it. */
public final class OpenFileCache {
  private static final int MOST = 8;

  private final Map<String, RandomAccessFile> open = new LinkedHashMap<>(16, 0.75f, true);
  private final String mode;

  /** Opens files in a mode of {@link RandomAccessFile}. */
  public OpenFileCache(String mode) {
    this.mode = mode;
  }

  public @Nullable RandomAccessFile find(String name) {
    return open.get(name);
  }

  public RandomAccessFile open(String name, Path path) throws IOException {
    if (open.size() == MOST) {
      close(open.keySet().iterator().next());
    }
    RandomAccessFile file = new RandomAccessFile(path.toFile(), mode);
    open.put(name, file);
    return file;
  }

  public synchronized void close(String name) throws IOException {
    RandomAccessFile file = open.remove(name);
    if (file != null) {
      file.close();
    }
  }

  public synchronized void closeAll() throws IOException {
    for (String name : new ArrayList<>(open.keySet())) {
      close(name);
    }
  }
}
