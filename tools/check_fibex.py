#!/usr/bin/env python3
"""Independent judge of an exported FIBEX 3.x file: could ECUs be built from it?

usage: check_fibex.py FILE.xml [--source SIGNALS.dbc|SIGNALS.csv] [--gateway GW] [--gateway-delay MICROSECONDS]
                      [--buffers N] [--no-buffer-reuse] [--no-update-bits]
Prints its figures and exits 0, or lists the broken rules and exits 1. The rule numbers are those of docs/autosar.md.
A CSV source must be in the plain layout, with unique signal names. Standard library only.
"""
import argparse
import csv
import re
import sys
import xml.etree.ElementTree as ET
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TypeVar

CYCLES = 64

T = TypeVar("T")


@dataclass
class Triggering:
    channel: str
    frame: str
    timings: list[tuple[int, int, int]]  # slot, base cycle, repetition
    senders: set[str] = field(default_factory=set)
    receivers: set[str] = field(default_factory=set)


@dataclass
class Wanted:
    """A signal as the source states it. Position and length of the message are known for DBC only."""
    name: str
    sender: str
    bits: int
    period: float  # microseconds
    receivers: set[str]
    message: str = ""
    message_bytes: int = 0
    position: int = 0
    big_endian: bool = False


def bits_of(position: int, length: int, big_endian: bool) -> set[int]:
    if big_endian:
        return {((position ^ 7) + i) ^ 7 for i in range(length)}
    return set(range(position, position + length))


def stated(value: T | None, what: str) -> T:
    if value is None:
        raise ValueError(f"{what} is missing")
    return value


def text_of(element: ET.Element, tag: str) -> str:
    return stated(element.findtext(tag), tag)


def ref(element: ET.Element, tag: str) -> str:
    return stated(element.find(tag), tag).attrib["ID-REF"]


def name_of(element: ET.Element) -> str:
    short_name = element.findtext("SHORT-NAME", "None")
    return element.findtext("LONG-NAME") or short_name


class Database:
    def __init__(self, path: str):
        self.root = ET.parse(path).getroot()
        for element in self.root.iter():
            element.tag = element.tag.split("}")[-1]
        self.by_id = {e.attrib["ID"]: e for e in self.root.iter() if e.get("ID")}
        self.dangling = {e.attrib["ID-REF"] for e in self.root.iter() if e.get("ID-REF")} - self.by_id.keys()
        if self.dangling:
            return
        cluster = stated(self.root.find(".//CLUSTER"), "CLUSTER")
        self.cycle = float(text_of(cluster, "CYCLE"))
        self.slot_time = float(text_of(cluster, "STATIC-SLOT")) * float(text_of(cluster, "MACROTICK"))
        self.static_slots = int(text_of(cluster, "NUMBER-OF-STATIC-SLOTS"))
        self.payload = 2 * int(text_of(cluster, "PAYLOAD-LENGTH-STATIC"))
        self.multiplexes_slots = (cluster.findtext("PROTOCOL-VERSION") or "").startswith("3")
        self.triggerings = {
            t.get("ID"): Triggering(channel.findtext("FLEXRAY-CHANNEL-NAME", "None"), ref(t, "FRAME-REF"), [
                (int(text_of(a, "SLOT-ID")), int(text_of(a, "BASE-CYCLE")), int(text_of(a, "CYCLE-REPETITION")))
                for a in t.iter("ABSOLUTELY-SCHEDULED-TIMING")])
            for channel in self.root.iter("CHANNEL") for t in channel.iter("FRAME-TRIGGERING")}
        self.ecus = {name_of(ecu): ecu for ecu in self.root.findall(".//ECUS/ECU")}
        self.readers: dict[str, set[str]] = defaultdict(set)  # by signal id
        for name, ecu in self.ecus.items():
            for port in ecu.iter("OUTPUT-PORT"):
                self.triggerings[ref(port, "FRAME-TRIGGERING-REF")].senders.add(name)
            for port in ecu.iter("INPUT-PORT"):
                self.triggerings[ref(port, "FRAME-TRIGGERING-REF")].receivers.add(name)
                for instance in self.read_by(port):
                    self.readers[ref(instance, "SIGNAL-REF")].add(name)

    def pdus_in(self, frame: str) -> list[str]:
        return [ref(instance, "PDU-REF") for instance in self.by_id[frame].iter("PDU-INSTANCE")]

    def instances_in(self, pdu: str) -> list[ET.Element]:
        """Those of the PDUs that a multiplexer switches between are included."""
        inner = [r.attrib["ID-REF"] for r in self.by_id[pdu].iter("PDU-REF")]
        return [*self.by_id[pdu].iter("SIGNAL-INSTANCE"), *(i for p in inner for i in self.instances_in(p))]

    def read_by(self, port: ET.Element) -> list[ET.Element]:
        if port.find("INCLUDED-PDUS") is None:
            frame = self.triggerings[ref(port, "FRAME-TRIGGERING-REF")].frame
            return [i for pdu in self.pdus_in(frame) for i in self.instances_in(pdu)]
        found = []
        for included in port.iter("INCLUDED-PDU"):
            if included.find("INCLUDED-SIGNALS") is None:
                found += self.instances_in(ref(self.by_id[ref(included, "PDU-TRIGGERING-REF")], "PDU-REF"))
            found += [self.by_id[r.attrib["ID-REF"]] for r in included.iter("SIGNAL-INSTANCE-REF")]
        return found

    def layout(self, instance: ET.Element) -> tuple[int, int, bool]:
        coding = self.by_id[ref(self.by_id[ref(instance, "SIGNAL-REF")], "CODING-REF")]
        return (int(text_of(instance, "BIT-POSITION")), int(coding.findtext(".//BIT-LENGTH") or 0),
                instance.findtext("IS-HIGH-LOW-BYTE-ORDER") == "true")

    def starts(self) -> dict[str, dict[tuple[str, str], list[float]]]:
        """By PDU, then by sender and channel: when its static slots begin within 64 cycles."""
        times: dict[str, dict[tuple[str, str], list[float]]] = defaultdict(lambda: defaultdict(list))
        for t in self.triggerings.values():
            own = [cycle * self.cycle + (slot - 1) * self.slot_time
                   for slot, base, step in t.timings if slot <= self.static_slots for cycle in range(base, CYCLES, step)]
            for pdu in self.pdus_in(t.frame) if own else []:
                for sender in t.senders:
                    times[pdu][sender, t.channel] += own
        return times

    def longest_wait(self, starts: list[float]) -> float:
        times = sorted(starts)
        return max(b - a for a, b in zip(times, [*times[1:], times[0] + CYCLES * self.cycle]))


def check_slots(db: Database) -> list[str]:
    faults = []
    taken: set[tuple[str, int, int]] = set()
    owners: dict[tuple[str, int], set[str]] = defaultdict(set)
    for name, t in db.triggerings.items():
        if len(t.senders) != 1:
            faults.append(f"R8 {name}: {len(t.senders)} senders")
        for slot, base, step in t.timings:
            frames = {(t.channel, slot, cycle) for cycle in range(base, CYCLES, step)}
            if frames & taken:
                faults.append(f"R7 {name}: meets another frame in slot {t.channel}{slot}")
            taken |= frames
            if slot <= db.static_slots:
                owners[t.channel, slot] |= t.senders
                if int(text_of(db.by_id[t.frame], "BYTE-LENGTH")) > db.payload:
                    faults.append(f"R7 {name}: longer than the static payload")
    if not db.multiplexes_slots:
        faults += [f"R8 slot {c}{s}: shared by {sorted(e)}" for (c, s), e in owners.items() if len(e) > 1]
    return faults


def check_pdus(db: Database, update_bits: bool) -> list[str]:
    faults, homes = [], defaultdict(set)
    static = {t.frame for t in db.triggerings.values() if any(slot <= db.static_slots for slot, _, _ in t.timings)}
    for frame in {t.frame for t in db.triggerings.values()}:
        element = db.by_id[frame]
        used: list[int] = []
        for instance in element.iter("PDU-INSTANCE"):
            pdu, position = db.by_id[ref(instance, "PDU-REF")], int(text_of(instance, "BIT-POSITION"))
            if position % 8:
                faults.append(f"P2 {name_of(pdu)}: starts at bit {position}")
            used += range(position, position + 8 * int(text_of(pdu, "BYTE-LENGTH")))
            if instance.findtext("PDU-UPDATE-BIT-POSITION"):
                used.append(int(text_of(instance, "PDU-UPDATE-BIT-POSITION")))
            elif update_bits and frame in static:
                faults.append(f"P3 {name_of(pdu)}: no update bit in {name_of(element)}")
        if len(used) != len(set(used)) or max(used, default=-1) >= 8 * int(text_of(element, "BYTE-LENGTH")):
            faults.append(f"P2 {name_of(element)}: its PDUs and update bits overlap, or leave it")
    for pdu_id in {p for t in db.triggerings.values() for p in db.pdus_in(t.frame)}:
        element = db.by_id[pdu_id]
        used = [bit for i in element.iter("SIGNAL-INSTANCE") for bit in bits_of(*db.layout(i))]
        if len(used) != len(set(used)) or max(used, default=-1) >= 8 * int(text_of(element, "BYTE-LENGTH")):
            faults.append(f"P1 {name_of(element)}: its signals overlap, or leave it")
        for instance in db.instances_in(pdu_id):
            homes[ref(instance, "SIGNAL-REF")].add(pdu_id)
    return faults + [f"P1 {name_of(db.by_id[s])}: in {len(p)} PDUs" for s, p in homes.items() if len(p) > 1]


def check_gateway(db: Database, gateway: str, delay: float, is_ecu: bool) -> list[str]:
    """A gateway within an ECU also sends PDUs of its own."""
    faults = []
    for pdu, sent in db.starts().items():
        name = name_of(db.by_id[pdu])
        for (sender, channel), images in sent.items():
            if sender != gateway or (is_ecu and all(s == gateway for s, _ in sent)):
                continue
            originals = [t for (s, c), times in sent.items() if s != gateway and c != channel for t in times]
            if not originals:
                faults.append(f"P4 {name}: the gateway sends it, and nobody does on the other channel")
                continue
            least = db.slot_time + delay - 1e-6
            waits = [[(image - t - least) % (CYCLES * db.cycle) + least for t in originals] for image in images]
            # One of the two may be sent more often than needed; the slower one counts.
            age = db.slot_time + max(min(row) for row in (waits if len(images) <= len(originals) else zip(*waits)))
            if age > max(db.longest_wait(images), db.longest_wait(originals)) + 1e-3:
                faults.append(f"P4 {name}: its image carries a value {age:.0f} us old")
    return faults


def check_start_up(db: Database) -> list[str]:
    keys = {name: int(text_of(e, ".//STARTUP-SYNC")) for name, e in db.ecus.items() if e.findtext(".//STARTUP-SYNC")}
    faults = [f"P5: {len(keys)} cold-start nodes"] if len(keys) < min(3, len(db.ecus)) else []
    channels = {t.channel for t in db.triggerings.values()}
    for name, slot in keys.items():
        owned = {t.channel for t in db.triggerings.values() if name in t.senders and any(s == slot for s, _, _ in t.timings)}
        if owned != channels or slot > db.static_slots:
            faults.append(f"P5 {name}: no frame in its key slot {slot} on every channel")
    return faults


def buffers(db: Database, reuse: bool) -> dict[str, int]:
    needs: dict[str, set[object]] = defaultdict(set)
    for t in db.triggerings.values():
        for ecu in t.senders | t.receivers:
            needs[ecu] |= {(t.channel, timing[0] if reuse else timing) for timing in t.timings}
    return {ecu: len(need) for ecu, need in needs.items()}


# What DBC editors write where there is no node.
NO_NODE = {"Vector__XXX", "XXX"}


def read_dbc(path: str) -> list[Wanted]:
    """The cyclic signals that have a sender. Multiplexed messages are left out."""
    with open(path, encoding="latin-1") as file:
        text = file.read()
    default = re.search(r'BA_DEF_DEF_\s+"GenMsgCycleTime"\s+([\d.]+)', text)
    periods = dict(re.findall(r'BA_\s+"GenMsgCycleTime"\s+BO_\s+(\d+)\s+([\d.]+)', text))
    wanted = []
    for number, message, size, sender, body in re.findall(r"^BO_ (\d+) (\w+) ?: (\d+) (\w+)\s*\n((?:\s*SG_ .*\n)*)", text, re.M):
        period = 1000 * float(periods.get(number, default[1] if default else 0))
        if period and sender not in NO_NODE and not re.search(r"SG_ \w+ M\s*:", body):
            for name, position, bits, order, receivers in re.findall(r'SG_ (\w+)\s*: (\d+)\|(\d+)@([01]).*"(.*)', body):
                wanted.append(Wanted(name, sender, int(bits), period, set(re.findall(r"\w+", receivers)) - NO_NODE,
                                     message, int(size), int(position), order == "0"))
    return wanted


def read_table(path: str) -> list[Wanted]:
    with open(path, encoding="utf-8-sig") as file:
        return [Wanted(row["signal"], row["sender"], int(row["bits"]), 1000 * float(row["period_ms"]),
                       set((row.get("receivers") or "").split()))
                for row in csv.DictReader(line for line in file if not line.startswith("#")) if row["period_ms"] != "event"]


def check_source(db: Database, wanted: list[Wanted], gateway: str) -> list[str]:
    faults, starts = [], db.starts()
    found: dict[object, tuple[str, ET.Element]] = {}
    for pdu in starts:
        for instance in db.instances_in(pdu):
            found[name_of(db.by_id[ref(instance, "SIGNAL-REF")])] = pdu, instance
            found[name_of(db.by_id[pdu]), db.layout(instance)] = pdu, instance
    for w in wanted:
        key = (w.message, (w.position, w.bits, w.big_endian)) if w.message else w.name
        if key not in found:
            faults.append(f"P1 {w.name}: not in a static slot, or not at its place in {w.message or 'a PDU'}")
            continue
        pdu, instance = found[key]
        if db.layout(instance)[1] != w.bits or w.message_bytes not in (0, int(text_of(db.by_id[pdu], "BYTE-LENGTH"))):
            faults.append(f"P1 {w.name}: its length or that of its PDU has changed")
        if {sender for sender, _ in starts[pdu]} - ({gateway} - {w.sender}) != {w.sender}:
            faults.append(f"R2 {w.name}: not sent by {w.sender}")
        slack = db.slot_time if w.period < db.cycle else 1e-3
        if any(db.longest_wait(times) > w.period + slack for times in starts[pdu].values()):
            faults.append(f"P8 {w.name}: sent less often than every {w.period:.0f} us")
        readers = db.readers[ref(instance, "SIGNAL-REF")] - {gateway, w.sender}
        if readers != w.receivers - {gateway, w.sender}:
            faults.append(f"R3 {w.name}: the ports say {sorted(readers)}, the source {sorted(w.receivers)}")
    return faults


def check(path: str, source: str | None = None, gateway: str = "GW", delay: float = 0, limit: int = 128,
          reuse: bool = True, update_bits: bool = True) -> tuple[list[str], str]:
    """Returns the faults, and a line of figures."""
    db = Database(path)
    if db.dangling:
        return [f"no element has the id {name}" for name in sorted(db.dangling)], "unreadable"
    wanted = (read_dbc if source.lower().endswith(".dbc") else read_table)(source) if source else []
    is_ecu = any(w.sender == gateway for w in wanted) if source else gateway != "GW"
    faults = check_slots(db) + check_pdus(db, update_bits) + check_gateway(db, gateway, delay, is_ecu) + check_start_up(db)
    faults += [f"P6 {ecu}: needs {n} buffers" for ecu, n in buffers(db, reuse).items() if n > limit]
    faults += check_source(db, wanted, gateway)
    slots = [slot for t in db.triggerings.values() for slot, _, _ in t.timings]
    return faults, (f"{max((s for s in slots if s <= db.static_slots), default=0)} slots, {len(db.triggerings)} triggerings, "
                    f"{sum(s > db.static_slots for s in slots)} dynamic; the busiest ECU needs "
                    f"{max(buffers(db, False).values(), default=0)} buffers, or {max(buffers(db, True).values(), default=0)} with reuse")


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("file")
    parser.add_argument("--source")
    parser.add_argument("--gateway", default="GW")
    parser.add_argument("--gateway-delay", type=float, default=0)
    parser.add_argument("--buffers", type=int, default=128)
    parser.add_argument("--no-buffer-reuse", action="store_true")
    parser.add_argument("--no-update-bits", action="store_true")
    a = parser.parse_args()
    faults, figures = check(a.file, a.source, a.gateway, a.gateway_delay, a.buffers, not a.no_buffer_reuse, not a.no_update_bits)
    by_rule = defaultdict(list)
    for fault in faults:
        by_rule[fault.split()[0].rstrip(":")].append(fault)
    for rule, lines in sorted(by_rule.items()):
        print(*sorted(lines)[:3], *([f"{rule}: {len(lines) - 3} more"] if len(lines) > 3 else []), sep="\n")
    print(f"invalid, {len(faults)} faults: {figures}" if faults else f"valid: {figures}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
