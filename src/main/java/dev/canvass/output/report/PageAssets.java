package dev.canvass.output.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

/**
 * What every report embeds.
 *
 * @param policy the content security policy, under which nothing may be fetched or sent, and only
 *     these scripts may run
 */
public record PageAssets(List<String> scripts, String style, String policy) {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  private static final CompletableFuture<PageAssets> LOADED = new CompletableFuture<>();
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  /** Starts to read them on another thread, which a run can do while it reads its inputs on one. */
  public static void preload() {
    if (!STARTED.getAndSet(true)) {
      var unused = LOADED.completeAsync(PageAssets::read);
    }
  }

  static PageAssets get() {
    preload();
    return LOADED.join();
  }

  private static PageAssets read() {
    List<String> scripts =
        List.of(
            echarts(),
            resource("parts.js"),
            resource("figures.js"),
            resource("domains.js"),
            resource("maps.js"),
            resource("tables.js"),
            resource("page.js"));
    return new PageAssets(
        scripts,
        resource("report.css"),
        "default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'unsafe-inline';"
            + " script-src "
            + scripts.stream().map(PageAssets::hash).collect(Collectors.joining(" ")));
  }

  private static String hash(String script) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256.", e);
    }
  }

  /** With the notices that its licences ask of every copy. */
  private static String echarts() {
    return "/*\n"
        + resource(ECHARTS + "NOTICE")
        + "\n"
        + resource(ECHARTS + "LICENSE")
        + resource(ECHARTS + "licenses/LICENSE-d3")
        + "*/\n"
        + resource(ECHARTS + "dist/echarts.common.min.js");
  }

  /** With the line ends that a browser makes before it checks a hash. */
  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(PageAssets.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
