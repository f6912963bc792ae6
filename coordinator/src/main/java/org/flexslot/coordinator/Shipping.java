package org.flexslot.coordinator;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.flexslot.model.problem.Problem;
import org.flexslot.protocol.Chunk;
import org.flexslot.protocol.MessageSender;
import org.flexslot.protocol.ToNode;

/** Names a plan's problems by their content, and sends them to the nodes that ask. */
final class Shipping {
    private final IntFunction<Problem> problems;
    private final MessageSender messages;
    private final Map<Integer, String> hashes = new HashMap<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    /** All nodes ask for a problem at about the same time, so the last one stays encoded. */
    private String lastHash = "";

    private List<Chunk> lastChunks = List.of();

    Shipping(IntFunction<Problem> problems, MessageSender messages) {
        this.problems = problems;
        this.messages = messages;
    }

    /** Within one process a problem is passed by reference, so hashing it would be wasted time. */
    String hashFor(Member member, int problem) {
        String hash = member.isLocal()
                ? "local-" + member.ticket + "-" + problem
                : hashes.computeIfAbsent(problem, this::hash);
        numbers.putIfAbsent(hash, problem);
        return hash;
    }

    private String hash(int problem) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(messages.encode(problems.apply(problem))));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** A hash of an earlier run gets no answer. */
    void send(Member member, String hash) {
        Integer problem = numbers.get(hash);
        if (problem == null) {
            return;
        }
        ToNode.Deliver delivery = new ToNode.Deliver(hash, problems.apply(problem));
        if (member.isLocal()) {
            member.hello.node().tell(delivery);
            return;
        }
        if (!hash.equals(lastHash)) {
            lastHash = hash;
            lastChunks = Chunk.split(messages.encode(delivery));
        }
        lastChunks.forEach(chunk -> member.hello.node().tell(new ToNode.Part(chunk)));
    }
}
