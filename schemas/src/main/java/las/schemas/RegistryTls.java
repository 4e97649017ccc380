package las.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Builds the registry's TLS context from {@code ssl.truststore.*} and {@code ssl.keystore.*}, as Kafka names them. */
final class RegistryTls {
    private static final String TRUST = "ssl.truststore";
    private static final String KEY = "ssl.keystore";

    private RegistryTls() {}

    /** Empty when no store is named, which leaves the JVM's own trust in force. */
    static Optional<SSLContext> context(Map<String, ?> settings) {
        boolean trusts = settings.containsKey(TRUST + ".location");
        boolean identifies = settings.containsKey(KEY + ".location");
        if (!trusts && !identifies) {
            return Optional.empty();
        }
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusts ? load(settings, TRUST) : null);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            String password = Objects.toString(
                    settings.get("ssl.key.password"), Objects.toString(settings.get(KEY + ".password"), ""));
            keys.init(identifies ? load(settings, KEY) : null, password.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return Optional.of(context);
        } catch (GeneralSecurityException | IOException e) {
            throw new ServiceException(
                    "cannot open the registry's trust store or key store (" + e + "). Check its ssl.* settings.", e);
        }
    }

    private static KeyStore load(Map<String, ?> settings, String store) throws GeneralSecurityException, IOException {
        String type = Objects.toString(settings.get(store + ".type"), KeyStore.getDefaultType());
        String password = Objects.toString(settings.get(store + ".password"), null);
        try (InputStream in = Files.newInputStream(Path.of(String.valueOf(settings.get(store + ".location"))))) {
            boolean pem = store.equals(TRUST) && type.equalsIgnoreCase("PEM");
            KeyStore keyStore = KeyStore.getInstance(pem ? KeyStore.getDefaultType() : type);
            keyStore.load(pem ? null : in, password == null ? null : password.toCharArray());
            if (pem) {
                for (Certificate trusted :
                        CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                    keyStore.setCertificateEntry("trusted-" + keyStore.size(), trusted);
                }
            }
            return keyStore;
        }
    }
}
