package org.flexslot.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flexslot.model.InputException;

/** A node's folder from {@code flexslot certs}: its key, the CA that it trusts, and the password of both. */
public record TlsIdentity(Path keyStore, Path trustStore, String password) {
    static final String KEY_STORE = "keystore.p12";
    static final String TRUST_STORE = "truststore.p12";
    static final String PASSWORD = "password.txt";

    /** Opens both stores now, because a fault found during a handshake would only look like silence. */
    public static TlsIdentity read(Path folder) {
        try {
            TlsIdentity identity = new TlsIdentity(
                    folder.resolve(KEY_STORE),
                    folder.resolve(TRUST_STORE),
                    Files.readString(folder.resolve(PASSWORD)).strip());
            for (Path store : List.of(identity.keyStore, identity.trustStore)) {
                identity.open(store);
            }
            return identity;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new InputException(
                    folder + ": no readable " + KEY_STORE + ", " + TRUST_STORE + " and " + PASSWORD
                            + " that belong together (" + e.getMessage()
                            + ").\nGive --tls a node's folder from 'flexslot certs'.",
                    e);
        }
    }

    KeyStore open(Path store) throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(store.toFile(), password.toCharArray());
    }

    /** Why peers will refuse this node's certificate, if its dates are the reason. */
    public Optional<String> outOfDate() {
        try {
            KeyStore keys = open(keyStore);
            for (String alias : Collections.list(keys.aliases())) {
                if (keys.isKeyEntry(alias) && keys.getCertificate(alias) instanceof X509Certificate own) {
                    return CertificateCheck.outOfDate(own).map(why -> keyStore + ": " + why);
                }
            }
            return Optional.empty();
        } catch (IOException | GeneralSecurityException e) {
            return Optional.of(keyStore + " can no longer be read: " + e.getMessage());
        }
    }

    @Override
    public String toString() {
        return keyStore.toString();
    }
}
