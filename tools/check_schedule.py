#!/usr/bin/env python3
"""Independent judge of a schedule.json against an instance in the CTU text format.

usage: check_schedule.py INSTANCE.txt SCHEDULE.json
Prints 'valid: N slots' and exits 0, or lists the broken rules and exits 1.
The rule numbers are those of docs/how-it-works.md. Standard library only.
"""
import json
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

GATEWAY = "GW"
CYCLES = 64

Json = dict[str, Any]


@dataclass
class Signal:
    name: str
    sender: str
    period: int  # cycles
    first: int  # first allowed base cycle
    end: int  # one past the last allowed base cycle
    bits: int
    variants: int  # bit set
    receivers: list[str] = field(default_factory=list)
    fault_tolerant: bool = False


@dataclass
class Instance:
    slot_bits: int
    signals: list[Signal]
    ecu_variants: dict[str, int]
    common: set[str]


def read_instance(path: str) -> Instance:
    with open(path, encoding="utf-8") as file:
        words = file.read().split()
    words.reverse()

    def numbers(count: int) -> list[int]:
        return [int(words.pop()) for _ in range(count)]

    count, cycle, slot_bits, variant_count, ecu_count = numbers(5)
    numbers(ecu_count)
    senders = numbers(count)
    names = [words.pop() for _ in range(count)]
    periods, releases, deadlines, lengths = (numbers(count) for _ in range(4))
    rows = [numbers(count) for _ in range(variant_count)]
    signals = []
    for i in range(count):
        period = min(periods[i] // cycle, CYCLES)
        first = min(-(-releases[i] // cycle), period - 1)
        end = min((deadlines[i] + 1) // cycle, period)
        variants = sum(row[i] << v for v, row in enumerate(rows))
        signals.append(Signal(names[i], f"ECU{senders[i]}", period, first, end, lengths[i], variants))
    common: set[str] = set()
    if words:
        common = {f"ECU{n}" for n in numbers(numbers(1)[0])}
        for signal in signals:
            signal.receivers = [f"ECU{n}" for n in numbers(numbers(1)[0])]
    if words:
        for signal, flag in zip(signals, numbers(count)):
            signal.fault_tolerant = flag == 1
    sent: dict[str, int] = defaultdict(int)
    for signal in signals:
        sent[signal.sender] |= signal.variants
    everywhere = (1 << variant_count) - 1
    ecu_variants = {f"ECU{n}": sent[f"ECU{n}"] or everywhere for n in range(1, ecu_count + 1)}
    return Instance(slot_bits, [s for s in signals if s.variants], ecu_variants, common)


def needed_on(channel: str, signal: Signal, instance: Instance, wiring: dict[str, str]) -> int:
    """The variants in which a one-port receiver on this channel needs the signal."""
    variants = 0
    for receiver in signal.receivers:
        if wiring[receiver] == channel:
            variants |= signal.variants & instance.ecu_variants[receiver]
    return variants


def check_delivery(signal: Signal, placed: list[Json], instance: Instance, wiring: dict[str, str]) -> list[str]:
    own = {p["channel"]: p for p in placed if p["sender"] == signal.sender}
    images = {p["channel"]: p for p in placed if p["sender"] == GATEWAY}
    if not own or len(own) + len(images) != len(placed) or own.keys() & images.keys():
        return [f"R2 {signal.name}: not sent, sent twice on a channel, or sent by another ECU"]
    faults = []
    if any(channel not in wiring[signal.sender] for channel in own):
        faults.append(f"R2 {signal.name}: sent on a channel that {signal.sender} is not wired to")
    if images and signal.sender in instance.common:
        faults.append(f"R3 {signal.name}: the gateway forwards a common ECU's signal")
    for channel in "AB":
        if needed_on(channel, signal, instance, wiring) and channel not in own and channel not in images:
            faults.append(f"R3 {signal.name}: a receiver on {channel} never gets it")
    source = next(iter(own.values()))
    for image in images.values():
        if (image["cycle"], image["slot"]) <= (source["cycle"], source["slot"]):
            faults.append(f"R4 {signal.name}: the image does not follow the original")
    if signal.fault_tolerant and (len(own) != 2 or len({(p["slot"], p["cycle"], p["offset"]) for p in placed}) != 1):
        faults.append(f"R5 {signal.name}: not at one position on both channels")
    for p in placed:
        if not signal.first <= p["cycle"] < signal.end:
            faults.append(f"R6 {signal.name}: cycle {p['cycle']} outside [{signal.first}, {signal.end})")
        if p["channel"] not in ("A", "B") or not 1 <= p["slot"] <= 1023:
            faults.append(f"R7 {signal.name}: no such channel or slot")
        if not 0 <= p["offset"] <= instance.slot_bits - signal.bits:
            faults.append(f"R7 {signal.name}: leaves the frame")
    return faults


def check(instance: Instance, schedule: Json) -> list[str]:
    wiring = schedule["ecuChannels"]
    one_port = ("A", "B") if instance.common else ("A",)
    faults = [
        f"R1 {ecu}: wired to {wiring.get(ecu)}"
        for ecu in instance.ecu_variants
        if wiring.get(ecu) not in (("AB",) if ecu in instance.common else one_port)
    ]
    if faults:
        return faults
    by_signal = defaultdict(list)
    for placement in schedule["placements"]:
        by_signal[placement["signal"]].append(placement)
    faults += [f"R2 {name}: no such signal" for name in by_signal.keys() - {s.name for s in instance.signals}]
    multiplexed = schedule.get("protocol", "2.1") == "3.0"
    used_bits: dict[tuple[str, int, int, int], int] = defaultdict(int)
    owners: dict[tuple[str, int, int | None], set[str]] = defaultdict(set)
    key_slots = schedule.get("keySlots", {})
    if instance.common and (len(key_slots.keys() & instance.common) < 2 or key_slots.keys() - instance.common - {GATEWAY}):
        faults.append("R9: two common ECUs need a key slot")
    if len(set(key_slots.values())) != len(key_slots) or not all(1 <= slot <= 1023 for slot in key_slots.values()):
        faults.append("R9: key slots must be distinct slot ids")
    for ecu, slot in key_slots.items():
        for channel in "AB":
            for cycle in range(CYCLES) if multiplexed else [None]:
                owners[channel, slot, cycle].add(ecu)
    for signal in instance.signals:
        broken = check_delivery(signal, by_signal[signal.name], instance, wiring)
        faults += broken
        for p in [] if broken else by_signal[signal.name]:
            is_image = p["sender"] == GATEWAY
            variants = needed_on(p["channel"], signal, instance, wiring) if is_image else signal.variants
            bits = ((1 << signal.bits) - 1) << p["offset"]
            cycles = range(p["cycle"], CYCLES, signal.period)
            for cycle in cycles if multiplexed else [None]:
                owners[p["channel"], p["slot"], cycle].add(p["sender"])
            frames = [
                (p["channel"], p["slot"], cycle, v)
                for v in range(variants.bit_length())
                if variants >> v & 1
                for cycle in cycles
            ]
            if any(used_bits[frame] & bits for frame in frames):
                faults.append(f"R7 {signal.name}: overlaps another signal in slot {p['channel']}{p['slot']}")
            for frame in frames:
                used_bits[frame] |= bits
    for (channel, slot, _), senders in owners.items():
        present = 0
        for sender in senders:
            variants = instance.ecu_variants.get(sender, -1)  # the gateway is in every variant
            if present & variants:
                faults.append(f"R8 slot {channel}{slot}: shared by {', '.join(sorted(senders))}")
                break
            present |= variants
    highest = max([p["slot"] for p in schedule["placements"]] + list(key_slots.values()), default=0)
    if schedule["slots"] != highest:
        faults.append(f"'slots' says {schedule['slots']}, the highest used slot is {highest}")
    if schedule["lowerBound"] > highest:
        faults.append(f"'lowerBound' {schedule['lowerBound']} exceeds this schedule's {highest} slots")
    if (schedule["status"] == "optimal") != (schedule["lowerBound"] == highest):
        faults.append("'status' must be 'optimal' exactly when slots equals lowerBound")
    return faults


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__)
        return 2
    with open(sys.argv[2], encoding="utf-8") as file:
        schedule = json.load(file)
    faults = check(read_instance(sys.argv[1]), schedule)
    for fault in faults[:20]:
        print(fault)
    print(f"invalid: {len(faults)} faults" if faults else f"valid: {schedule['slots']} slots")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
