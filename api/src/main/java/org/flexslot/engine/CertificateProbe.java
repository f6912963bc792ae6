package org.flexslot.engine;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Consumer;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.flexslot.model.InputException;

/**
 * A handshake that only shows both sides each other's certificate, and carries no data. A worker's real handshake
 * ends as soon as it refuses the coordinator, which would then never learn who had knocked.
 */
final class CertificateProbe {
    private static final int TIMEOUT_MILLIS = 1000;

    /** Lets the handshake go on whatever the check says. */
    private static final class Lenient implements X509TrustManager {
        private final CertificateCheck check;
        private boolean wasShown;

        Lenient(CertificateCheck check) {
            this.check = check;
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) {
            wasShown = true;
            try {
                check.checkServerTrusted(chain, type);
            } catch (CertificateException e) {
                // The check has reported it.
            }
        }

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
            throw new CertificateException("a probe accepts no connections");
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return check.getAcceptedIssuers();
        }
    }

    private CertificateProbe() {}

    /** Returns whether the coordinator showed a certificate. */
    static boolean knock(InetSocketAddress coordinator, TlsIdentity own, Consumer<String> onRefusal) {
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own.open(own.keyStore()), own.password().toCharArray());
            Lenient trust = new Lenient(new CertificateCheck(own, onRefusal));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), new TrustManager[] {trust}, null);
            shakeHands(context, coordinator);
            return trust.wasShown;
        } catch (GeneralSecurityException | IOException e) {
            throw new InputException(
                    own + ": the keys can no longer be read (" + e.getMessage() + "). Start the worker again.", e);
        }
    }

    private static void shakeHands(SSLContext context, InetSocketAddress coordinator) {
        try (SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket()) {
            socket.connect(coordinator, TIMEOUT_MILLIS);
            socket.setSoTimeout(5 * TIMEOUT_MILLIS);
            socket.startHandshake();
        } catch (IOException e) {
            // Nobody listens yet, or the coordinator has refused this worker and says so itself.
        }
    }
}
