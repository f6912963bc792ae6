package org.flexslot.model.problem;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;

/**
 * One time that a transmission must go on the bus under an assignment (rules R2, R3 and R5).
 *
 * @param channels all that it is on at one position; none if it floats
 */
public record Route(int transmission, int sender, VariantSet variants, List<Channel> channels) {
    /** An original comes before its image. */
    public static List<Route> of(Network network, Assignment assignment, int transmission) {
        return of(network, assignment, transmission, network.transmission(transmission));
    }

    /** Those of all events, each under the event's index. */
    public static List<Route> ofEvents(Network network, Assignment assignment) {
        return IntStream.range(0, network.events().size())
                .mapToObj(event -> of(
                        network, assignment, event, network.events().get(event).pdu()))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Route> of(Network network, Assignment assignment, int transmission, Transmission sent) {
        Function<List<Channel>, Route> original =
                channels -> new Route(transmission, sent.sender(), sent.variants(), channels);
        Wiring wiring = assignment.of(sent.sender());
        if (wiring != Wiring.AB) {
            Route own = original.apply(List.of(wiring.home()));
            VariantSet needed = network.forwardedIn(sent, assignment);
            return needed.isEmpty()
                    ? List.of(own)
                    : List.of(
                            own,
                            new Route(
                                    transmission,
                                    network.gateway(),
                                    needed,
                                    List.of(wiring.home().other())));
        } else if (sent.faultTolerant()) {
            return List.of(original.apply(Channel.BOTH));
        }
        List<Route> routes = Channel.BOTH.stream()
                .filter(channel -> !network.neededOn(channel, sent, assignment).isEmpty())
                .map(channel -> original.apply(List.of(channel)))
                .toList();
        return routes.isEmpty() ? List.of(original.apply(List.of())) : routes;
    }

    public static List<Route> all(Network network, Assignment assignment) {
        return IntStream.range(0, network.transmissions().size())
                .mapToObj(transmission -> of(network, assignment, transmission))
                .flatMap(List::stream)
                .toList();
    }

    public boolean floats() {
        return channels.isEmpty();
    }

    /** Both, if it floats. */
    public List<Channel> possibleChannels() {
        return floats() ? Channel.BOTH : channels;
    }
}
