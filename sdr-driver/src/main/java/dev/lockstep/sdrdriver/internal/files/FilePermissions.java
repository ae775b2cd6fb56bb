package dev.lockstep.sdrdriver.internal.files;

import dev.lockstep.flowgraph.internal.FileGuard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;

/** Hands a replaced file's permissions, group and owner on to its successor. */
final class FilePermissions {
  private FilePermissions() {}

  /** Makes an empty file. If it is to replace one, only its owner can read it for now. */
  static void create(Path partial, Path replaced) throws IOException {
    if (FileGuard.attributesToKeep(replaced) == null) {
      Files.createFile(partial);
    } else {
      Files.createFile(
          partial,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }
  }

  /** Copies as much as the file system allows, and says whether that was everything. */
  static boolean copy(Path replaced, Path partial) {
    PosixFileAttributes old = FileGuard.attributesToKeep(replaced);
    if (old == null) {
      return true;
    }
    PosixFileAttributeView view = Files.getFileAttributeView(partial, PosixFileAttributeView.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
      return true;
    } catch (IOException onlyRootGivesFilesAway) {
      return false;
    }
  }
}
