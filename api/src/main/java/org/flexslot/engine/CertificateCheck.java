package org.flexslot.engine;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Java's own check of a peer's certificate, which also says whom it refused and why. */
final class CertificateCheck implements X509TrustManager {
    private final X509TrustManager trusted;
    private final Consumer<String> onRefusal;

    CertificateCheck(TlsIdentity identity, Consumer<String> onRefusal) throws GeneralSecurityException, IOException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(identity.open(identity.trustStore()));
        this.trusted = (X509TrustManager) factory.getTrustManagers()[0];
        this.onRefusal = onRefusal;
    }

    /** What is wrong with a certificate's dates today, with the remedy. */
    static Optional<String> outOfDate(X509Certificate certificate) {
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        if (Instant.now().isAfter(until)) {
            return Optional.of("the certificate " + name(certificate) + " expired at " + until
                    + ". Issue another with 'flexslot certs'.");
        }
        return Instant.now().isBefore(from)
                ? Optional.of("the certificate " + name(certificate) + " holds only from " + from
                        + ". Check this machine's clock.")
                : Optional.empty();
    }

    /** A peer chooses its name, which must not pass for further lines of the log. */
    private static String name(X509Certificate certificate) {
        return Errors.quote(Names.clean(certificate.getSubjectX500Principal().getName()));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        try {
            trusted.checkClientTrusted(chain, type);
        } catch (CertificateException e) {
            throw refuse(chain[0], e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        try {
            trusted.checkServerTrusted(chain, type);
        } catch (CertificateException e) {
            throw refuse(chain[0], e);
        }
    }

    private CertificateException refuse(X509Certificate peer, CertificateException cause) {
        onRefusal.accept(
                outOfDate(peer)
                        .orElse(
                                "the certificate " + name(peer)
                                        + " is not from this node's CA. Issue all nodes' certificates with 'flexslot certs' into one folder."));
        return cause;
    }

    /** Names no CA, since a peer from another would then show no certificate, and could not be named. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
