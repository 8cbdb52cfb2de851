package org.airguide.mqtt;

import java.io.EOFException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;

/**
 * One connection through Paho, from its first attempt to its end. Nothing in it waits for the
 * broker.
 */
final class BrokerConnection {
  /**
   * What Paho is allowed. Each kind of message takes less, so that none can use up an alert's turn.
   */
  private static final int MAX_IN_FLIGHT = 64;

  private static final int CONNECT_SECONDS = 20;

  /** Is called on Paho's threads. */
  interface Events {
    void arrived(String topic, MqttMessage message);

    /** It has been made or lost, or something has been acknowledged. */
    void changed();
  }

  private final BrokerSocket socket;
  private final MqttAsyncClient client;
  private final Events events;
  private final String statusTopic;
  private final IMqttToken connecting;
  private final long beganNanos = System.nanoTime();
  private volatile @Nullable Throwable failure;

  BrokerConnection(MqttSettings settings, String unit, Events events) throws MqttException {
    this.events = events;
    socket = new BrokerSocket(settings);
    statusTopic = UnitTopics.of(unit, "status");
    client =
        new MqttAsyncClient(
            "tcp://" + settings.host + ":" + settings.port,
            settings.clientId.isEmpty() ? "airguide-" + unit : settings.clientId,
            new MemoryPersistence());
    client.setCallback(new Callback());
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    // The broker then keeps what is pushed while the unit is away.
    options.setCleanSession(settings.takes.isEmpty());
    options.setKeepAliveInterval(settings.keepAliveSeconds);
    options.setConnectionTimeout(CONNECT_SECONDS);
    options.setMaxInflight(MAX_IN_FLIGHT);
    options.setSocketFactory(socket);
    options.setWill(statusTopic, JsonPayloads.status(false), 1, true);
    if (!settings.user.isEmpty()) {
      options.setUserName(settings.user);
      options.setPassword(settings.password.toCharArray());
    }
    connecting = client.connect(options, null, listener(any -> {}));
  }

  boolean isUp() {
    return failure == null && client.isConnected();
  }

  /** Why it is over, if it is. */
  Optional<String> fault() {
    Throwable cause = failure;
    if (cause == null) {
      boolean silent =
          !connecting.isComplete()
              && System.nanoTime() - beganNanos > TimeUnit.SECONDS.toNanos(3L * CONNECT_SECONDS);
      return silent ? Optional.of("it does not answer") : Optional.empty();
    }
    Throwable inner = cause.getCause() != null ? cause.getCause() : cause;
    return Optional.of(
        inner instanceof EOFException
            ? "it has closed the connection"
            : inner instanceof UnknownHostException
                ? "its name is not known"
                : Objects.toString(inner.getMessage(), inner.toString()));
  }

  /** Subscribes at QoS 1, and tells of each topic that the broker refuses. */
  void subscribe(List<String> topics, Consumer<String> refused) throws MqttException {
    for (String topic : topics) {
      client.subscribe(
          topic,
          1,
          null,
          listener(
              token -> {
                if (token.getGrantedQos()[0] == 0x80) {
                  refused.accept(topic);
                }
              }));
    }
  }

  /** Publishes at QoS 1. */
  void publish(String topic, byte[] payload, boolean retained, Runnable acknowledged)
      throws MqttException {
    client.publish(topic, payload, 1, retained, null, listener(any -> acknowledged.run()));
  }

  /** Says goodbye if the broker listens, and takes a second or two at most. */
  void close() {
    try {
      if (isUp()) {
        client.publish(statusTopic, JsonPayloads.status(false), 1, true).waitForCompletion(1000);
        client.disconnect(0).waitForCompletion(1000);
      }
    } catch (MqttException e) {
      // The will says the same.
    }
    socket.cut();
    // Paho refuses to close until its own threads have noticed the cut.
    for (int tries = 0; tries < 200; tries++) {
      try {
        client.close(true);
        return;
      } catch (MqttException stillBusy) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
      }
    }
  }

  private void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
    events.changed();
  }

  private IMqttActionListener listener(Consumer<IMqttToken> succeeded) {
    return new IMqttActionListener() {
      @Override
      public void onSuccess(IMqttToken token) {
        succeeded.accept(token);
        events.changed();
      }

      @Override
      public void onFailure(IMqttToken token, Throwable cause) {
        fail(cause);
      }
    };
  }

  private final class Callback implements MqttCallback {
    @Override
    public void connectionLost(Throwable cause) {
      fail(cause);
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      events.arrived(topic, message);
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {
      // Each publication has a listener of its own.
    }
  }
}
