package io.cypherflow.server;

import io.cypherflow.serving.SharedGraph;
import io.cypherflow.values.Errors;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves a graph until it is closed. One thread moves the bytes of all connections, and each
 * connection that has work takes a thread of its own for it.
 */
public final class BoltServer implements AutoCloseable {
  /** Of a commit that has begun when the server is closed. */
  private static final int GRACE_SECONDS = 10;

  private final EventLoopGroup network =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("bolt-network"), NioIoHandler.newFactory());
  private final ChannelGroup clients = new DefaultChannelGroup(network.next(), true);
  private final ServerContext context;
  private final Channel listener;

  /**
   * Starts to listen.
   *
   * @param log takes a line for each slow or failed statement, and for each client that is refused
   * @throws CypherException if it cannot, or if the settings are not safe
   */
  public BoltServer(SharedGraph graph, ServerSettings settings, Consumer<String> log) {
    context = new ServerContext(graph, settings, log);
    try {
      listener = listen(settings);
    } catch (RuntimeException e) {
      stopThreads();
      throw e;
    }
  }

  private Channel listen(ServerSettings settings) {
    InetSocketAddress address = new InetSocketAddress(settings.host(), settings.port());
    if (address.isUnresolved()) {
      throw Errors.argument("There is no host " + settings.host());
    } else if (settings.tls() == null && !address.getAddress().isLoopbackAddress()) {
      throw Errors.argument(
          "Other machines can reach "
              + settings.host()
              + ", and would send the password in plain text. Give --tls-cert and --tls-key.");
    }
    SslContext tls = settings.tls() == null ? null : load(settings.tls());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(network)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel client) {
                    accept(client, tls);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw Errors.data(
          "Cannot listen on " + settings.host() + ":" + settings.port(), bound.cause());
    }
    return bound.channel();
  }

  private static SslContext load(ServerSettings.Tls files) {
    try {
      return SslContextBuilder.forServer(files.certificate(), files.key())
          .sslProvider(SslProvider.JDK)
          .build();
    } catch (IOException | IllegalArgumentException e) {
      throw Errors.data(
          "TLS takes a certificate in PEM format, and a key in PKCS #8 without a password", e);
    }
  }

  /**
   * Beyond the limit a client is told why it cannot log in. Beyond twice that it is just dropped.
   */
  private void accept(SocketChannel client, @Nullable SslContext tls) {
    if (clients.size() >= 2 * context.settings().connections()) {
      client.close().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      return;
    }
    clients.add(client);
    if (tls != null) {
      client.pipeline().addLast(tls.newHandler(client.alloc()));
    }
    client.pipeline().addLast(new Connection(client, context));
  }

  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /** What a driver connects to. */
  public String address() {
    String host = context.settings().host();
    return (context.settings().tls() == null ? "bolt://" : "bolt+s://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port();
  }

  /** Rolls back the open transactions, and lets the commits that have begun end. */
  @Override
  public void close() {
    listener.close().awaitUninterruptibly();
    clients.close().awaitUninterruptibly();
    stopThreads();
  }

  private void stopThreads() {
    // The network's thread first hands each closed connection to a worker, which cleans it up.
    network.shutdownGracefully(0, GRACE_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
    context.workers().shutdown();
    try {
      context.workers().awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
