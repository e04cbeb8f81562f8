package dev.canvass.output.report;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Opens a report in a headless browser. */
final class Chromium {
  private Chromium() {}

  /** Runs a script of the tests' in a folder's report, and returns the JSON that it leaves. */
  static JsonObject probe(Path out, String script) throws IOException, NoSuchAlgorithmException {
    Needs.tool("chromium", "chromium", "--version");
    byte[] code;
    try (InputStream in = Chromium.class.getResourceAsStream(script)) {
      code = in.readAllBytes();
    }
    String hash =
        Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(code));
    Path page =
        Files.writeString(
            out.resolve("probed.html"),
            Page.read(out)
                .markup()
                .replace("script-src ", "script-src 'sha256-" + hash + "' ")
                .replace(
                    "</head>",
                    "<script>" + new String(code, StandardCharsets.UTF_8) + "</script></head>"));
    String dom = open(page, "--virtual-time-budget=5000", "--dump-dom").out();
    return JsonParser.parseString(new Page(dom).all("output").get(0).text()).getAsJsonObject();
  }

  static Run open(Path file, String... action) throws IOException {
    Path out = file.getParent();
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1100,900",
                "--user-data-dir=" + Files.createTempDirectory(out.getParent(), "profile")));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.addAll(List.of(action));
    command.add(file.toUri().toString());
    return Run.process(out, command).succeeded();
  }
}
