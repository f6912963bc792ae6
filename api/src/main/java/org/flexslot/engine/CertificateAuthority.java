package org.flexslot.engine;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexslot.model.InputException;

/** A cluster's own CA in a folder, and the node identities that it signs. The JRE's keytool does the cryptography. */
public final class CertificateAuthority {
    public static final String FOLDER = "ca";

    private static final String PASSWORD_VARIABLE = "FLEXSLOT_STORE_PASSWORD";
    private static final String CA_DAYS = "7300";
    private static final String REQUEST = "request.csr";
    private static final String SIGNED = "signed.cer";

    private final Path root;
    private final Path caFolder;

    /** Opens the CA under this folder, or creates one. */
    public CertificateAuthority(Path root) throws IOException, GeneralSecurityException {
        this.root = root;
        this.caFolder = root.resolve(FOLDER);
        if (!Files.exists(caFolder.resolve(TlsIdentity.KEY_STORE))) {
            fill(
                    caFolder,
                    () -> keytool(
                            caFolder,
                            "-genkeypair",
                            "-alias",
                            "ca",
                            "-keyalg",
                            "EC",
                            "-dname",
                            "CN=flexslot cluster CA " + UUID.randomUUID(),
                            "-ext",
                            "bc:critical=ca:true,pathlen:0",
                            "-ext",
                            "ku:critical=keyCertSign",
                            "-startdate",
                            "-1d",
                            "-validity",
                            CA_DAYS));
        }
    }

    private interface Filling {
        void run() throws IOException, GeneralSecurityException;
    }

    /** Half a folder would block the next attempt, so a failure leaves none. */
    private static void fill(Path folder, Filling filling) throws IOException, GeneralSecurityException {
        if (Files.exists(folder.resolve(TlsIdentity.PASSWORD))) {
            throw new InputException(folder + " has a password but no key. Restore " + TlsIdentity.KEY_STORE
                    + ", or remove the folder to start a new CA.");
        }
        try {
            createFolder(folder);
            filling.run();
        } catch (IOException e) {
            Stream.of(TlsIdentity.PASSWORD, TlsIdentity.KEY_STORE, TlsIdentity.TRUST_STORE, REQUEST, SIGNED, "")
                    .forEach(name -> folder.resolve(name).toFile().delete());
            throw e;
        }
    }

    /** Creates a node's folder, and returns it. */
    public Path issue(String node, int days) throws IOException, GeneralSecurityException {
        Path folder = root.resolve(node);
        fill(folder, () -> issue(folder, node, days));
        return folder;
    }

    private void issue(Path folder, String node, int days) throws IOException, GeneralSecurityException {
        Path request = folder.resolve(REQUEST);
        Path signed = folder.resolve(SIGNED);
        keytool(folder, "-genkeypair", "-alias", "node", "-keyalg", "EC", "-dname", "CN=" + node);
        keytool(folder, "-certreq", "-alias", "node", "-file", request.toString());
        keytool(
                caFolder,
                "-gencert",
                "-alias",
                "ca",
                "-infile",
                request.toString(),
                "-outfile",
                signed.toString(),
                "-ext",
                "ku:critical=digitalSignature",
                "-ext",
                "eku=serverAuth,clientAuth",
                "-startdate",
                "-1d",
                "-validity",
                Integer.toString(days + 1));
        char[] password = password(folder).toCharArray();
        Certificate authority = open(caFolder).getCertificate("ca");
        Certificate own = CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(signed)));
        KeyStore keys = open(folder);
        keys.setKeyEntry("node", keys.getKey("node", password), password, new Certificate[] {own, authority});
        store(keys, folder.resolve(TlsIdentity.KEY_STORE), password);
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("ca", authority);
        store(trusted, folder.resolve(TlsIdentity.TRUST_STORE), password);
        Files.delete(request);
        Files.delete(signed);
    }

    private static void createFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        Files.writeString(folder.resolve(TlsIdentity.PASSWORD), UUID.randomUUID() + "\n");
    }

    private static KeyStore open(Path folder) throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(
                folder.resolve(TlsIdentity.KEY_STORE).toFile(), password(folder).toCharArray());
    }

    private static void store(KeyStore store, Path file, char[] password) throws IOException, GeneralSecurityException {
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, password);
        }
    }

    private static String password(Path folder) throws IOException {
        return Files.readString(folder.resolve(TlsIdentity.PASSWORD)).strip();
    }

    /** The password goes by the environment, where other users' process lists do not show it. */
    private static void keytool(Path folder, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        command.addAll(List.of(arguments));
        command.addAll(List.of(
                "-keystore",
                folder.resolve(TlsIdentity.KEY_STORE).toString(),
                "-storetype",
                "PKCS12",
                "-storepass:env",
                PASSWORD_VARIABLE));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put(PASSWORD_VARIABLE, password(folder));
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("keytool failed: " + output.strip());
        }
    }
}
