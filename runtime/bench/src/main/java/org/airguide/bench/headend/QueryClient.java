package org.airguide.bench.headend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Random;
import org.airguide.base.text.FormEncoding;

/** One connection that asks for one thing after another, and checks each answer. */
final class QueryClient implements Closeable {
  private final URI url;
  private final Socket socket;
  private final DataInputStream in;

  QueryClient(URI url) throws IOException {
    this.url = url;
    socket = new Socket(url.getHost(), url.getPort());
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  /** Asks for fragments at random until a time, and gives the number of queries. */
  long askUntil(long endNanos, List<String> ids, int idsPerQuery, Random random)
      throws IOException {
    long queries = 0;
    while (System.nanoTime() - endNanos < 0) {
      FormEncoding encoding = new FormEncoding().add("type", "sgdu");
      String id = "";
      for (int i = 0; i < idsPerQuery; i++) {
        id = ids.get(random.nextInt(ids.size()));
        encoding.add("fragmentID", id);
      }
      if (!post(encoding.toString()).contains(" id=\"" + id + "\"")) {
        throw new IOException("an answer lacks " + id);
      }
      queries++;
    }
    return queries;
  }

  String post(String form) throws IOException {
    String request =
        "POST "
            + url.getPath()
            + " HTTP/1.1\r\nHost: "
            + url.getAuthority()
            + "\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: "
            + form.length()
            + "\r\n\r\n"
            + form;
    socket.getOutputStream().write(request.getBytes(ISO_8859_1));
    int length = 0;
    for (String line = line(); !line.isEmpty(); line = line()) {
      if (line.startsWith("Content-Length: ")) {
        length = Integer.parseInt(line.substring(line.indexOf(' ') + 1));
      }
    }
    byte[] body = new byte[length];
    in.readFully(body);
    return new String(body, ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (byte next = in.readByte(); next != '\n'; next = in.readByte()) {
      line.append((char) next);
    }
    return line.toString().trim();
  }
}
