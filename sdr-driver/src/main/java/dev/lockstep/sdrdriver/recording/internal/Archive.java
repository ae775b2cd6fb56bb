package dev.lockstep.sdrdriver.recording.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Files packed in one, read in place. Nothing is ever unpacked, and links are never followed. */
interface Archive extends Closeable {
  /**
   * A member of an archive.
   *
   * @param regular false for folders, links and anything else that is not plain data
   * @param position where its bytes start, in a tar
   */
  record Entry(String name, boolean regular, long position, long length) {}

  /** Lists the members, stopping one past {@link Limits#MAX_ARCHIVE_ENTRIES}. */
  List<Entry> entries() throws IOException;

  /** Opens a member. Closing it closes the archive. */
  Input open(Entry entry) throws IOException;
}
