package dev.canvass.runtime.disk;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Set;

/**
 * Makes the files and folders that hold microdata or unfinished work, which are their owner's alone
 * before anything is written to them.
 *
 * <p>On Unix they are created with the mode 600 or 700. On Windows a file gets an access list that
 * names only its owner. A folder there keeps the list that it inherits, because that list does not
 * guard the files in it, and public results that are prepared in it must inherit theirs.
 */
public final class PrivateFiles {
  private static final Set<PosixFilePermission> FILE_MODE =
      PosixFilePermissions.fromString("rw-------");
  private static final Set<PosixFilePermission> FOLDER_MODE =
      PosixFilePermissions.fromString("rwx------");

  private PrivateFiles() {}

  /** Creates an empty file, which must not exist yet. */
  public static Path createFile(Path file) throws IOException {
    return restrict(Files.createFile(file, initial(file, FILE_MODE)));
  }

  /** Creates an empty file with a new name in a folder. */
  public static Path createTemporaryFile(Path folder) throws IOException {
    return restrict(Files.createTempFile(folder, "canvass", null, initial(folder, FILE_MODE)));
  }

  /** Creates a folder and its missing parents, or restricts the folder if it exists. */
  public static Path createFolder(Path folder) throws IOException {
    return restrict(Files.createDirectories(folder, initial(folder, FOLDER_MODE)));
  }

  /** Creates a folder with a new name in another. */
  public static Path createTemporaryFolder(Path parent) throws IOException {
    return Files.createTempDirectory(parent, "canvass", initial(parent, FOLDER_MODE));
  }

  /** The system's folder for temporary files. */
  public static Path systemFolder() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Takes all access to a file or folder away from others, as far as its file system allows. */
  public static Path restrict(Path path) throws IOException {
    try {
      if (supports(path, "posix") && !isPrivate(path)) {
        Files.setPosixFilePermissions(path, Files.isDirectory(path) ? FOLDER_MODE : FILE_MODE);
      } else if (supports(path, "acl") && !Files.isDirectory(path)) {
        accessList(path)
            .setAcl(
                List.of(
                    AclEntry.newBuilder()
                        .setType(AclEntryType.ALLOW)
                        .setPrincipal(Files.getOwner(path))
                        .setPermissions(AclEntryPermission.values())
                        .build()));
      }
    } catch (FileSystemException refused) {
      // A FAT drive or a network share may have no permissions to set, as isPrivate then reports.
    }
    return path;
  }

  /** Whether the file system says that nobody but the owner has access to a file. */
  public static boolean isPrivate(Path file) throws IOException {
    if (supports(file, "posix")) {
      return FOLDER_MODE.containsAll(Files.getPosixFilePermissions(file));
    }
    if (!supports(file, "acl")) {
      return false;
    }
    List<UserPrincipal> named =
        accessList(file).getAcl().stream().map(AclEntry::principal).distinct().toList();
    return named.equals(List.of(Files.getOwner(file)));
  }

  private static FileAttribute<?>[] initial(Path path, Set<PosixFilePermission> mode) {
    return supports(path, "posix")
        ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(mode)}
        : new FileAttribute<?>[0];
  }

  private static boolean supports(Path path, String view) {
    return path.getFileSystem().supportedFileAttributeViews().contains(view);
  }

  private static AclFileAttributeView accessList(Path file) {
    return Files.getFileAttributeView(file, AclFileAttributeView.class);
  }
}
