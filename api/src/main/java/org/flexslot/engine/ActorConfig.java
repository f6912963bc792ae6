package org.flexslot.engine;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The configuration of flexslot's actor systems. A program that embeds flexslot cannot change it by accident. */
public final class ActorConfig {
    private ActorConfig() {}

    static Config base(int workers) {
        return ConfigFactory.parseMap(
                        Map.of("flexslot.search-dispatcher.thread-pool-executor.fixed-pool-size", Math.max(1, workers)))
                .withFallback(resource("local.conf"))
                .withFallback(ConfigFactory.defaultReference(ActorConfig.class.getClassLoader()));
    }

    /** Within one process nothing is serialized or streamed, so those extensions need not start. */
    static Config local(Config base) {
        return base.withValue("pekko.library-extensions", ConfigValueFactory.fromIterable(List.of()));
    }

    static Config clustered(Config base, ClusterAddress self, List<String> roles) {
        Map<String, Object> values = new HashMap<>(Map.of(
                "pekko.cluster.roles",
                roles,
                "pekko.remote.artery.canonical.hostname",
                self.advertisedHost(),
                "pekko.remote.artery.canonical.port",
                self.port(),
                "pekko.remote.artery.bind.hostname",
                self.host().getHostAddress()));
        self.tls().ifPresent(tls -> {
            values.put("pekko.remote.artery.transport", "tls-tcp");
            Map.of(
                            "key-store",
                            tls.keyStore().toString(),
                            "trust-store",
                            tls.trustStore().toString(),
                            "key-store-password",
                            tls.password(),
                            "key-password",
                            tls.password(),
                            "trust-store-password",
                            tls.password())
                    .forEach((key, value) -> values.put("pekko.remote.artery.ssl.config-ssl-engine." + key, value));
        });
        return ConfigFactory.parseMap(values)
                .withFallback(resource("cluster.conf"))
                .withFallback(base);
    }

    /** Parses the libraries' defaults, which is slow enough to be worth starting early. */
    public static void preload() {
        ConfigFactory.defaultReference(ActorConfig.class.getClassLoader());
    }

    private static Config resource(String name) {
        return ConfigFactory.parseResources(ActorConfig.class, name);
    }
}
