#!/usr/bin/env python3
"""Independent judge of an AUTOSAR 4 system description: would ECUs configured from it behave as scheduled?

usage: check_arxml.py FILE.arxml [--network-management] [--diagnostics]
Lists the broken rules and exits 1. Standard library only.
"""
import sys
import xml.etree.ElementTree as ET
from collections import Counter, defaultdict
from collections.abc import Iterator

Element = ET.Element


def name(element: Element) -> str:
    return element.findtext("SHORT-NAME") or ""


class System:
    def __init__(self, path: str):
        self.root = ET.parse(path).getroot()
        for element in self.root.iter():
            element.tag = element.tag.rpartition("}")[2]
        self.by_path: dict[str, Element] = {}
        self.index(self.root, "")
        self.owner = {e: ecu for ecu in self.all("ECU-INSTANCE") for e in ecu.iter()}
        self.cycle = float(self.root.findtext(".//FLEXRAY-CLUSTER//CYCLE") or 0)
        self.static_slots = int(self.root.findtext(".//NUMBER-OF-STATIC-SLOTS") or 0)
        self.times: dict[tuple[Element, Element], set[tuple[int, int]]] = defaultdict(set)  # by channel and PDU
        for channel in self.all("FLEXRAY-PHYSICAL-CHANNEL"):
            for triggering in channel.iter("FLEXRAY-FRAME-TRIGGERING"):
                for timing in triggering.iter("FLEXRAY-ABSOLUTELY-SCHEDULED-TIMING"):
                    step = int((timing.findtext(".//CYCLE-REPETITION/CYCLE-REPETITION") or "-64").rpartition("-")[2])
                    cycles = range(int(timing.findtext(".//BASE-CYCLE") or 0), 64, step)
                    for pdu in self.targets(self.targets(triggering, "FRAME-REF")[0], "PDU-REF"):
                        self.times[channel, pdu] |= {(int(timing.findtext("SLOT-ID") or 0), c) for c in cycles}

    def index(self, element: Element, path: str) -> None:
        if name(element):
            path += "/" + name(element)
            self.by_path[path] = element
        for child in element:
            self.index(child, path)

    def all(self, tag: str) -> list[Element]:
        return list(self.root.iter(tag))

    def targets(self, element: Element, tag: str) -> list[Element]:
        return [self.by_path[(ref.text or "").strip()] for ref in element.iter(tag)]

    def ports(self) -> Iterator[tuple[Element, Element, Element, str]]:
        """Channel, PDU, ECU and direction."""
        for channel in self.all("FLEXRAY-PHYSICAL-CHANNEL"):
            for triggering in channel.iter("PDU-TRIGGERING"):
                for port in self.targets(triggering, "I-PDU-PORT-REF"):
                    for pdu in self.targets(triggering, "I-PDU-REF"):
                        yield channel, pdu, self.owner[port], port.findtext("COMMUNICATION-DIRECTION") or ""


def check_events(system: System) -> Iterator[str]:
    for pdu in system.all("I-SIGNAL-I-PDU"):
        properties = [p.text or "" for p in pdu.iter("TRANSFER-PROPERTY")]
        if pdu.find(".//EVENT-CONTROLLED-TIMING") is not None and properties and set(properties) == {"PENDING"}:
            yield f"A1 {name(pdu)}: sent on events, and no signal triggers it"


def check_multiplexers(system: System) -> Iterator[str]:
    for pdu in system.all("MULTIPLEXED-I-PDU"):
        if {o.text for o in pdu.iter("SEGMENT-BYTE-ORDER")} - {pdu.findtext("SELECTOR-FIELD-BYTE-ORDER")}:
            yield f"A2 {name(pdu)}: its segments and its selector differ in byte order"
        asked = 0.0
        for page in pdu.iter("DYNAMIC-PART-ALTERNATIVE"):
            part = system.targets(page, "I-PDU-REF")[0]
            starts = [signal.findtext("INIT-VALUE//VALUE") for m in part.iter("I-SIGNAL-TO-I-PDU-MAPPING")
                      if m.findtext("START-POSITION") == pdu.findtext("SELECTOR-FIELD-START-POSITION")
                      for signal in system.targets(m, "I-SIGNAL-REF")]
            if not starts or starts[0] is None or float(starts[0]) != float(page.findtext("SELECTOR-FIELD-CODE") or 0):
                yield f"A2 {name(part)}: its selector does not start as the page's code"
            asked += 64 * system.cycle / float(part.findtext(".//TIME-PERIOD/VALUE") or "inf")
        if any(asked > len(times) + 1e-6 for (_, p), times in system.times.items() if p is pdu):
            yield f"A2 {name(pdu)}: its pages are sent more often than its slots come"


def check_signals(system: System) -> Iterator[str]:
    triggered = {g for t in system.all("I-SIGNAL-TRIGGERING") for g in system.targets(t, "I-SIGNAL-GROUP-REF")}
    yield from (f"A3 {name(g)}: a signal group without a triggering" for g in system.all("I-SIGNAL-GROUP") if g not in triggered)
    yield from (f"A4 {name(s)}: no start value" for s in system.all("I-SIGNAL") if s.find("INIT-VALUE") is None)
    for method in system.all("COMPU-METHOD"):
        if method.findtext("CATEGORY") == "SCALE_LINEAR_AND_TEXTTABLE":
            if any(s.find("LOWER-LIMIT") is None or s.find("UPPER-LIMIT") is None for s in method.iter("COMPU-SCALE")):
                yield f"A5 {name(method)}: a scale without limits"


def check_nodes(system: System) -> Iterator[str]:
    yield from (f"A6 {name(f)}: a frame without a PDU" for f in system.all("FLEXRAY-FRAME") if f.find(".//PDU-REF") is None)
    heard = defaultdict(list)
    grouped = {(pdu, ecu, group.findtext("COMMUNICATION-DIRECTION")) for ecu in system.all("ECU-INSTANCE")
               for group in system.targets(ecu, "ASSOCIATED-COM-I-PDU-GROUP-REF")
               for pdu in system.targets(group, "I-SIGNAL-I-PDU-REF")}
    ports = list(system.ports())
    both_ways = {(pdu, ecu) for _, pdu, ecu, way in ports if way == "IN"} & {(p, e) for _, p, e, w in ports if w == "OUT"}
    for channel, pdu, ecu, way in ports:
        if pdu.tag == "I-SIGNAL-I-PDU" and (pdu, ecu) not in both_ways:
            if way == "IN":
                heard[pdu, ecu].append(system.times[channel, pdu])
            if (pdu, ecu, way) not in grouped:
                yield f"A8 {name(pdu)}: in no PDU group of {name(ecu)}"
    yield from (f"A7 {name(pdu)}: {name(ecu)} takes it from both channels, at different times"
                for (pdu, ecu), times in heard.items() if len(times) > 1 and times[0] != times[1])
    if "true" not in [flag.text for flag in system.all("WAKE-UP-CHANNEL")]:
        yield "A9: no node can wake the bus"
    senders = {ecu for _, pdu, ecu, way in ports if way == "OUT" and pdu.tag == "I-SIGNAL-I-PDU" and (pdu, ecu) not in both_ways}
    yield from (f"A10 {name(ecu)}: no time base for sending" for ecu in senders if ecu.find("COM-CONFIGURATION-TX-TIME-BASE") is None)


def check_service(system: System, rule: str, kind: str, config: str) -> Iterator[str]:
    if not system.all(config):
        yield f"{rule}: no {config}"
    ends = {(system.owner[port], port.findtext("COMMUNICATION-DIRECTION"))
            for triggering in system.all("FLEXRAY-FRAME-TRIGGERING")
            if any(pdu.tag == kind for pdu in system.targets(system.targets(triggering, "FRAME-REF")[0], "PDU-REF"))
            for port in system.targets(triggering, "FRAME-PORT-REF")}
    for ecu in system.all("ECU-INSTANCE"):
        if ecu.find(".//FLEXRAY-COMMUNICATION-CONNECTOR") is not None and not {(ecu, "IN"), (ecu, "OUT")} <= ends:
            yield f"{rule} {name(ecu)}: does not both send and receive an {kind}"


def check(path: str, network_management: bool = False, diagnostics: bool = False) -> list[str]:
    system = System(path)
    faults = [f for rule in (check_events, check_multiplexers, check_signals, check_nodes) for f in rule(system)]
    faults += check_service(system, "P11", "NM-PDU", "NM-CONFIG") if network_management else []
    faults += check_service(system, "P12", "N-PDU", "FLEXRAY-TP-CONFIG") if diagnostics else []
    return faults


if __name__ == "__main__":
    found = sorted(set(check(sys.argv[1], "--network-management" in sys.argv, "--diagnostics" in sys.argv)))
    for rule, count in Counter(fault.split()[0].rstrip(":") for fault in found).items():
        print(next(f for f in found if f.split()[0].rstrip(":") == rule), f"(and {count - 1} more)" if count > 1 else "")
    print(f"invalid, {len(found)} faults" if found else "valid")
    sys.exit(bool(found))
