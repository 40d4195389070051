package io.cypherflow.minicluster;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.time.Time;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.dispatcher.ExecutionGraphInfoStore;
import org.apache.flink.runtime.dispatcher.MemoryExecutionGraphInfoStore;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rest.RestEndpointFactory;
import org.apache.flink.runtime.rest.handler.RestHandlerConfiguration;
import org.apache.flink.runtime.rest.handler.RestHandlerSpecification;
import org.apache.flink.runtime.rpc.AddressResolution;
import org.apache.flink.runtime.rpc.RpcService;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.runtime.webmonitor.WebMonitorEndpoint;
import org.apache.flink.util.IOUtils;
import org.apache.flink.util.Reference;

/**
 * Flink's mini cluster without what only serves other processes. Its actor system and its REST
 * handlers take half of a short command's time to start.
 */
final class LeanCluster extends MiniCluster {
  private static final int RECENT_JOBS = 16;

  /** The mini cluster's own store keeps every finished job. */
  private final ExecutionGraphInfoStore recent =
      new MemoryExecutionGraphInfoStore(Time.milliseconds(0), RECENT_JOBS, null, null);

  private final Breakdown breakdown;

  LeanCluster(MiniClusterConfiguration configuration, Breakdown breakdown) {
    super(configuration, () -> Reference.owned(new LocalRpc(breakdown)));
    this.breakdown = breakdown;
  }

  Breakdown breakdown() {
    return breakdown;
  }

  @Override
  protected DispatcherResourceManagerComponentFactory
      createDispatcherResourceManagerComponentFactory() {
    RestEndpointFactory<DispatcherGateway> withoutHandlers =
        (configuration, dispatcher, resources, blobs, executor, metrics, election, errors) -> {
          RestHandlerConfiguration rest = RestHandlerConfiguration.fromConfiguration(configuration);
          return new WebMonitorEndpoint<>(
              dispatcher,
              configuration,
              rest,
              resources,
              blobs,
              executor,
              metrics,
              election,
              RestEndpointFactory.createExecutionGraphCache(rest),
              errors) {
            @Override
            protected List<
                    Tuple2<
                        RestHandlerSpecification,
                        org.apache.flink.shaded.netty4.io.netty.channel.ChannelInboundHandler>>
                initializeHandlers(CompletableFuture<String> address) {
              return new ArrayList<>();
            }
          };
        };
    DispatcherResourceManagerComponentFactory components =
        new DefaultDispatcherResourceManagerComponentFactory(
            DefaultDispatcherRunnerFactory.createSessionRunner(SessionDispatcherFactory.INSTANCE),
            StandaloneResourceManagerFactory.getInstance(),
            withoutHandlers);
    return (configuration,
        id,
        executor,
        rpc,
        leaders,
        blobs,
        heartbeats,
        tokens,
        metrics,
        store,
        queries,
        enrichers,
        errors) ->
        components.create(
            configuration,
            id,
            executor,
            rpc,
            leaders,
            blobs,
            heartbeats,
            tokens,
            metrics,
            recent,
            queries,
            enrichers,
            errors);
  }

  /** Until the store is closed, a shutdown hook holds on to it. */
  @Override
  public CompletableFuture<Void> closeAsync() {
    return super.closeAsync().whenComplete((done, failure) -> IOUtils.closeQuietly(recent));
  }

  /** Nothing reads metrics, and every task would announce a hundred. */
  @Override
  protected MetricRegistryImpl createMetricRegistry(Configuration configuration, long messageSize) {
    return new MetricRegistryImpl(
        MetricRegistryConfiguration.fromConfiguration(configuration, messageSize)) {
      @Override
      @SuppressWarnings("rawtypes") // As Flink declares it.
      public void register(Metric metric, String name, AbstractMetricGroup group) {}

      @Override
      @SuppressWarnings("rawtypes")
      public void unregister(Metric metric, String name, AbstractMetricGroup group) {}
    };
  }

  /** It is its own builder, since a local service has nothing to configure. */
  private record LocalRpc(Breakdown breakdown) implements RpcSystem, RpcSystem.RpcServiceBuilder {
    @Override
    public RpcServiceBuilder localServiceBuilder(Configuration configuration) {
      return this;
    }

    @Override
    public RpcService createAndStart() {
      return new LocalRpcService(breakdown);
    }

    @Override
    public long getMaximumMessageSizeInBytes(Configuration configuration) {
      return Integer.MAX_VALUE;
    }

    @Override
    public RpcServiceBuilder withComponentName(String name) {
      return this;
    }

    @Override
    public RpcServiceBuilder withBindAddress(String address) {
      return this;
    }

    @Override
    public RpcServiceBuilder withBindPort(int port) {
      return this;
    }

    @Override
    public RpcServiceBuilder withExecutorConfiguration(
        FixedThreadPoolExecutorConfiguration threads) {
      return this;
    }

    @Override
    public RpcServiceBuilder withExecutorConfiguration(ForkJoinExecutorConfiguration threads) {
      return this;
    }

    @Override
    public RpcServiceBuilder remoteServiceBuilder(
        Configuration configuration, String host, String ports) {
      throw remote();
    }

    @Override
    public String getRpcUrl(
        String host,
        int port,
        String name,
        AddressResolution resolution,
        Configuration configuration) {
      throw remote();
    }

    @Override
    public InetSocketAddress getInetSocketAddressFromRpcUrl(String url) {
      throw remote();
    }

    private static UnsupportedOperationException remote() {
      return new UnsupportedOperationException("An embedded cluster has no remote endpoints");
    }
  }
}
