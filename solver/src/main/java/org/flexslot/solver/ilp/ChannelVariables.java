package org.flexslot.solver.ilp;

import java.util.Arrays;
import java.util.BitSet;
import org.flexslot.model.Channel;
import org.flexslot.solver.subset.ChannelLoad;
import org.flexslot.solver.subset.SubsetFunction;

/** One binary variable per free ECU, 1 on channel B, and channel loads in terms of them (equations 5 to 9 of Fig. 5). */
final class ChannelVariables {
    private final LinearModel model;
    private final BitSet startOnB;
    private final int[] onB;

    /** Where the channels are interchangeable, the first ECU stays where the start has it. */
    ChannelVariables(LinearModel model, int ecuCount, BitSet startOnB, boolean symmetric) {
        this.model = model;
        this.startOnB = startOnB;
        onB = new int[ecuCount];
        for (int ecu = 0; ecu < ecuCount; ecu++) {
            int start = startOnB.get(ecu) ? 1 : 0;
            boolean fixed = symmetric && ecu == 0;
            onB[ecu] = model.add(new LinearModel.Column(0, fixed ? start : 0, fixed ? start : 1, true, start));
        }
    }

    /** 1 if the ECU is on the channel. */
    Expression isOn(Channel channel, int ecu) {
        return channel == Channel.B
                ? new Expression().plus(1, onB[ecu])
                : new Expression().plus(1).plus(-1, onB[ecu]);
    }

    /** Terms of several members only lower the load while all are away, so u needs no upper link to them. */
    Expression load(Channel channel, ChannelLoad load) {
        SubsetFunction function = load.on(channel);
        Expression sum = new Expression().plus((double) function.constant());
        for (int term = 0; term < function.termCount(); term++) {
            int[] members = function.members(term);
            double weight = (double) function.weight(term);
            sum.plus(weight);
            if (members.length == 1) {
                sum.plus(-weight, isOn(channel, members[0]));
                continue;
            }
            boolean startsHere = Arrays.stream(members).anyMatch(ecu -> startOnB.get(ecu) == (channel == Channel.B));
            int anyHere = model.add(new LinearModel.Column(0, 0, 1, false, startsHere ? 1 : 0));
            for (int ecu : members) {
                model.atMostZero(isOn(channel, ecu).plus(-1, anyHere));
            }
            sum.plus(-weight, anyHere);
        }
        return sum;
    }

    BitSet decode(double[] solution) {
        BitSet result = new BitSet();
        for (int ecu = 0; ecu < onB.length; ecu++) {
            result.set(ecu, solution[onB[ecu]] > 0.5);
        }
        return result;
    }
}
