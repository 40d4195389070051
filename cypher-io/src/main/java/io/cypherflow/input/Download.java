package io.cypherflow.input;

import io.cypherflow.files.Compression;
import io.cypherflow.values.Errors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.core.fs.Path;

/**
 * The body of an HTTP response. The JDK's own stream waits for ever on a server that has stalled,
 * and passes over an interrupt. So a second thread reads it, and this one waits for that.
 */
final class Download extends InputStream {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final InputStream body;
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "cypherflow-download");
            thread.setDaemon(true);
            return thread;
          });

  private Download(InputStream body) {
    this.body = body;
  }

  /** The content at a URL, decompressed if the server or a name on the way says so. */
  static InputStream open(String url) throws IOException {
    try {
      URI address = URI.create(url.replace(" ", "%20"));
      HttpResponse<InputStream> response =
          HttpClient.newBuilder()
              .followRedirects(HttpClient.Redirect.NORMAL)
              .connectTimeout(PATIENCE)
              .build()
              .send(
                  HttpRequest.newBuilder(address).timeout(PATIENCE).build(),
                  HttpResponse.BodyHandlers.ofInputStream());
      InputStream body = new BufferedInputStream(new Download(response.body()), 1 << 16);
      try {
        return decoded(url, address, response, body);
      } catch (IOException | RuntimeException e) {
        body.close();
        throw e;
      }
    } catch (IllegalArgumentException e) {
      throw Errors.argument("Cannot load `" + url + "`, which is no valid URL");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private static InputStream decoded(
      String url, URI asked, HttpResponse<?> response, InputStream body) throws IOException {
    String encoding = response.headers().firstValue("Content-Encoding").orElse("identity");
    if (response.statusCode() != HttpURLConnection.HTTP_OK) {
      throw Errors.data(
          "Cannot load " + url + ": the server answers with status " + response.statusCode());
    } else if (encoding.matches("(?i)(x-)?gzip")) {
      // Servers say this of a .gz file too, which is then packed only once.
      return Compression.decompress(body, new Path("/body.gz"));
    } else if (!encoding.matches("(?i)identity|utf-?8|")) {
      throw Errors.data(
          "Cannot load " + url + ": the server sends it in the encoding `" + encoding + "`");
    }
    for (URI address : List.of(response.uri(), asked)) {
      Path name = new Path("/url" + address.getRawPath().replace(':', '_'));
      if (Compression.isCompressed(name)) {
        return Compression.decompress(body, name);
      }
    }
    return body;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    try {
      return reader
          .submit(() -> body.read(bytes, from, length))
          .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (TimeoutException e) {
      throw new IOException("the server has sent nothing for " + PATIENCE.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      throw new IOException("the connection broke off before the end", e);
    }
  }

  @Override
  public void close() throws IOException {
    reader.shutdownNow();
    body.close();
  }
}
