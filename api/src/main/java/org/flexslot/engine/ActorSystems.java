package org.flexslot.engine;

import com.typesafe.config.Config;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.net.ssl.TrustManager;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.remote.artery.tcp.ConfigSSLEngineProvider;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;
import org.flexslot.model.InputException;

/** Starts the actor system of a cluster member. */
final class ActorSystems {
    /** A stranger can make up any number of names. */
    private static final int MOST_REFUSALS_TOLD = 100;

    private ActorSystems() {}

    /** Tells of each refused certificate once. */
    static ActorSystem<Void> clustered(
            Config base, ClusterAddress self, List<String> roles, Consumer<String> onRefusal) {
        ActorSystemSetup setup =
                ActorSystemSetup.create(BootstrapSetup.create(ActorConfig.clustered(base, self, roles)));
        if (self.tls().isPresent()) {
            Set<String> told = ConcurrentHashMap.newKeySet();
            TrustManager check = check(self.tls().get(), why -> {
                if (told.size() < MOST_REFUSALS_TOLD && told.add(why)) {
                    onRefusal.accept(why);
                }
            });
            setup = setup.and(SSLEngineProviderSetup.create(system -> new ConfigSSLEngineProvider(system) {
                @Override
                public TrustManager[] trustManagers() {
                    return new TrustManager[] {check};
                }
            }));
        }
        return ActorSystem.create(Behaviors.empty(), Engine.SYSTEM_NAME, setup);
    }

    private static TrustManager check(TlsIdentity identity, Consumer<String> onRefusal) {
        try {
            return new CertificateCheck(identity, onRefusal);
        } catch (GeneralSecurityException | IOException e) {
            throw new InputException(
                    identity.trustStore() + " cannot be read (" + e.getMessage()
                            + "). Give --tls a node's folder from 'flexslot certs'.",
                    e);
        }
    }
}
