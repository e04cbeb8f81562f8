package dev.canvass.runtime.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

final class PrivateFilesTest {
  @TempDir Path folder;

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void newFilesAndFoldersAreTheirOwnersAlone() throws IOException {
    Path inner = PrivateFiles.createFolder(folder.resolve("outer/inner"));
    assertThat(mode(inner)).isEqualTo("rwx------");
    assertThat(mode(folder.resolve("outer"))).isEqualTo("rwx------");
    assertThat(mode(PrivateFiles.createTemporaryFolder(folder))).isEqualTo("rwx------");
    assertThat(mode(PrivateFiles.createFile(folder.resolve("file")))).isEqualTo("rw-------");
    assertThat(mode(PrivateFiles.createTemporaryFile(folder))).isEqualTo("rw-------");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFileThatOthersCanReadIsRestricted() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    assertThat(PrivateFiles.isPrivate(file)).isFalse();
    assertThat(PrivateFiles.isPrivate(PrivateFiles.restrict(file))).isTrue();
    assertThat(mode(file)).isEqualTo("rw-------");
  }

  @Test
  void aFileSystemWithoutPermissionsTakesTheFileAndDoesNotCallItPrivate() throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", "true"))) {
      Path file = PrivateFiles.createFolder(zip.getPath("inner")).resolve("file");
      assertThat(PrivateFiles.createFile(file)).exists();
      assertThat(PrivateFiles.isPrivate(file)).isFalse();
    }
  }
}
