package org.flexslot.engine;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.model.InputException;

/** An address as the user gives it. */
public record HostPort(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[?([^\\[\\]\\s]+?)]?:)?(\\d{1,5})");

    /** Takes HOST:PORT, or PORT alone for loopback. */
    public static HostPort parse(String text) {
        Matcher match = FORM.matcher(text);
        if (!match.matches() || Integer.parseInt(match.group(2)) > 65_535) {
            throw new IllegalArgumentException("is not HOST:PORT, such as 127.0.0.1:7355");
        }
        return new HostPort(Objects.requireNonNullElse(match.group(1), "127.0.0.1"), Integer.parseInt(match.group(2)));
    }

    /** Empty if the name is not known, which may change. */
    public Optional<InetAddress> lookUp() {
        try {
            return Optional.of(InetAddress.getByName(host));
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    public InetAddress resolve() {
        return lookUp().orElseThrow(() ->
                new InputException("the host '" + host + "' is not known. Give a name or address of this machine."));
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
