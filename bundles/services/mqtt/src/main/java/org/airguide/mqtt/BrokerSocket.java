package org.airguide.mqtt;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.concurrent.CountDownLatch;
import javax.net.SocketFactory;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.airguide.base.bytes.BulkInputStream;

/**
 * The socket of one connection, which Paho takes for a plain one. It adds TLS with a check of the
 * broker's name, bounds what is read, and can be cut from another thread at any stage.
 */
final class BrokerSocket extends SocketFactory {
  private final MqttSettings settings;
  private final Socket plain = new Socket();
  private volatile Socket stream = plain;

  /**
   * Paho starts each of its threads and then waits, for ever, to see it running. So its reader must
   * not meet the end of a connection before they have all started, which its first write shows.
   */
  private final CountDownLatch started = new CountDownLatch(1);

  BrokerSocket(MqttSettings settings) {
    this.settings = settings;
  }

  void cut() {
    try {
      plain.close();
    } catch (IOException e) {
      // There is nothing more to do with it.
    }
  }

  @Override
  public Socket createSocket() {
    return new Socket() {
      @Override
      public void connect(SocketAddress address, int timeout) throws IOException {
        plain.connect(address, timeout);
        plain.setTcpNoDelay(true);
        if (settings.tls.isPresent()) {
          String name = settings.host.replaceAll("[\\[\\]]", "");
          SSLSocket secure =
              (SSLSocket) settings.tls.get().createSocket(plain, name, settings.port, true);
          SSLParameters parameters = secure.getSSLParameters();
          parameters.setEndpointIdentificationAlgorithm("HTTPS");
          secure.setSSLParameters(parameters);
          secure.setSoTimeout(timeout);
          secure.startHandshake();
          stream = secure;
        }
      }

      // Paho would have a read wake once a second to look for its own end. Cutting does that here.
      @Override
      public synchronized void setSoTimeout(int timeout) throws java.net.SocketException {
        stream.setSoTimeout(0);
      }

      @Override
      public InputStream getInputStream() throws IOException {
        InputStream in = new BufferedInputStream(stream.getInputStream());
        return new BoundedPackets(
            new BulkInputStream() {
              @Override
              public int read(byte[] into, int offset, int length) throws IOException {
                try {
                  started.await();
                } catch (InterruptedException e) {
                  Thread.currentThread().interrupt();
                  throw new InterruptedIOException();
                }
                return in.read(into, offset, length);
              }
            });
      }

      @Override
      public OutputStream getOutputStream() throws IOException {
        return new java.io.FilterOutputStream(stream.getOutputStream()) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            started.countDown();
            out.write(bytes, offset, length);
          }
        };
      }

      // Closing TLS in good order would wait for a write that a dead broker never takes.
      @Override
      public synchronized void close() throws IOException {
        cut();
        started.countDown();
        super.close();
      }
    };
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    throw unused();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    throw unused();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    throw unused();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    throw unused();
  }

  private static IOException unused() {
    return new IOException("it makes only sockets that are not yet connected");
  }
}
