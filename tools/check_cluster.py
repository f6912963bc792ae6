#!/usr/bin/env python3
"""Checks the FlexRay parameters of FIBEX files: check_cluster.py FILE...   (exit 1 on any FAIL)

C<n> is constraint n of the FlexRay Protocol Specification 2.1A, Appendix B; B.3 its parameter ranges.
The specification's text was not at hand. C6, C17-C19, C22, C25, C30-C34, C39 and C40 are numbered as a public checker
numbers them; a '?' marks a number given from memory. WARN lines assume the worst-case precision
(34 + 20 * damping) * microtick + 2 * propagation; a designer may assume a better one.
"""
import math
import sys
import xml.etree.ElementTree as ET
from collections.abc import Mapping

DEV, PROPAGATION = 0.0015, 0.4
OFFSET_CALC, RATE_CALC, LEAST_MICRO_PER_MACRO = 1350, 1500, 20
CLUSTER_RANGES = {
    'COLD-START-ATTEMPTS': (2, 31), 'ACTION-POINT-OFFSET': (1, 63), 'DYNAMIC-SLOT-IDLE-PHASE': (0, 2),
    'MINISLOT': (2, 63), 'MINISLOT-ACTION-POINT-OFFSET': (1, 31), 'N-I-T': (2, 805), 'STATIC-SLOT': (4, 661),
    'SYMBOL-WINDOW': (0, 142), 'T-S-S-TRANSMITTER': (3, 15), 'WAKE-UP-SYMBOL-RX-IDLE': (14, 59),
    'WAKE-UP-SYMBOL-RX-LOW': (11, 59), 'WAKE-UP-SYMBOL-RX-WINDOW': (76, 301), 'WAKE-UP-SYMBOL-TX-IDLE': (45, 180),
    'WAKE-UP-SYMBOL-TX-LOW': (15, 60), 'LISTEN-NOISE': (2, 16), 'MACRO-PER-CYCLE': (10, 16000), 'MACROTICK': (1, 6),
    'MAX-INITIALIZATION-ERROR': (0, 11.7), 'MAX-WITHOUT-CLOCK-CORRECTION-FATAL': (1, 15),
    'MAX-WITHOUT-CLOCK-CORRECTION-PASSIVE': (1, 15), 'NETWORK-MANAGEMENT-VECTOR-LENGTH': (0, 12),
    'NUMBER-OF-MINISLOTS': (0, 7986), 'NUMBER-OF-STATIC-SLOTS': (2, 1023), 'OFFSET-CORRECTION-START': (9, 15999),
    'PAYLOAD-LENGTH-STATIC': (0, 127), 'SYNC-NODE-MAX': (2, 15), 'CAS-RX-LOW-MAX': (67, 99), 'CYCLE': (10, 16000),
    'CLUSTER-DRIFT-DAMPING': (0, 5)}
NODE_RANGES = {
    'MAX-DYNAMIC-PAYLOAD-LENGTH': (0, 127), 'CLUSTER-DRIFT-DAMPING': (0, 20), 'DECODING-CORRECTION': (14, 143),
    'LISTEN-TIMEOUT': (1284, 1283846), 'MAX-DRIFT': (2, 1923), 'LATEST-TX': (0, 7980), 'MICRO-PER-CYCLE': (640, 640000),
    'OFFSET-CORRECTION-OUT': (13, 15567), 'RATE-CORRECTION-OUT': (2, 1923), 'WAKE-UP-PATTERN': (2, 63),
    'ACCEPTED-STARTUP-RANGE': (0, 1875), 'MACRO-INITIAL-OFFSET-A': (2, 68), 'MACRO-INITIAL-OFFSET-B': (2, 68),
    'MICRO-INITIAL-OFFSET-A': (0, 239), 'MICRO-INITIAL-OFFSET-B': (0, 239)}


def up(x: float) -> int:
    return math.ceil(x - 1e-9)


def numbers(element: ET.Element) -> dict[str, float]:
    found: dict[str, float] = {}
    for e in element.iter():
        try:
            found.setdefault(e.tag, float(e.text or ''))
        except ValueError:
            pass
    return found


def check(path: str) -> list[str]:
    root = ET.parse(path).getroot()
    for e in root.iter():
        e.tag = e.tag.split('}')[-1]
    out: list[str] = []

    def need(ok: bool, name: str, text: str, level: str = 'FAIL') -> None:
        line = f'{level} {name}: {text}'
        if not ok and line not in out:
            out.append(line)

    def ranges(values: dict[str, float], table: Mapping[str, tuple[float, float]]) -> None:
        for name, (low, high) in table.items():
            need(low <= values.get(name, low) <= high, 'B.3', f'{name} {values.get(name, 0):g} outside {low}..{high}')

    g = numbers(next(root.iter('CLUSTER')))
    ranges(g, CLUSTER_RANGES)
    controllers = list(root.iter('CONTROLLER'))
    nodes = [numbers(c) for c in controllers]
    bit, mt = 1e6 / g['SPEED'], g['MACROTICK']
    microtick = max([p['MICROTICK'] for p in nodes if 'MICROTICK' in p] or [0.05 if bit > 0.3 else 0.025])
    apo, mapo, minislots, nit = (g[k] for k in (
        'ACTION-POINT-OFFSET', 'MINISLOT-ACTION-POINT-OFFSET', 'NUMBER-OF-MINISLOTS', 'N-I-T'))
    short_mt = mt * (1 - DEV)
    precision = (34 + 20 * g['CLUSTER-DRIFT-DAMPING']) * microtick + 2 * PROPAGATION
    need(mt >= 40 * microtick - 1e-9, 'C6', 'macrotick below 40 microticks')
    least: float
    for name, number, value in (('gdActionPointOffset', 'C12?', apo), ('gdMinislotActionPointOffset', 'C13?', mapo)):
        least = up(precision / short_mt)
        need(value >= least, number, f'{name} {value:g} < {least} MT (precision {precision:.2f} us)', 'WARN')
    least = mapo + up((PROPAGATION + precision) / short_mt)
    need(g['MINISLOT'] >= least, 'C14?', f'gdMinislot {g["MINISLOT"]:g} < {least:g}', 'WARN')
    frame = g['T-S-S-TRANSMITTER'] + 1 + 80 + 20 * g['PAYLOAD-LENGTH-STATIC'] + 2
    least = 2 * apo + up(((frame + 11) * bit * (1 + DEV) + PROPAGATION) / short_mt)
    need(g['STATIC-SLOT'] >= least, 'C15?', f'gdStaticSlot {g["STATIC-SLOT"]:g} < {least:g}')
    need(abs(g['MACRO-PER-CYCLE'] * mt - g['CYCLE']) <= 0.5, 'C17',
         f'gMacroPerCycle * gdMacrotick = {g["MACRO-PER-CYCLE"] * mt:g}, gdCycle = {g["CYCLE"]:g}')
    between = (max(0, apo - mapo) if minislots else 0) + minislots * g['MINISLOT'] + g['SYMBOL-WINDOW']
    total = g['STATIC-SLOT'] * g['NUMBER-OF-STATIC-SLOTS'] + between + nit
    need(total == g['MACRO-PER-CYCLE'], 'C18', f'segments sum to {total:g} of {g["MACRO-PER-CYCLE"]:g} MT')
    phase = g['MACRO-PER-CYCLE'] - g['OFFSET-CORRECTION-START']
    need(0 < phase < nit, 'C28?', 'gOffsetCorrectionStart is not inside the NIT')
    least = max(1, up(OFFSET_CALC * microtick / mt - between))
    need(nit - phase >= least, 'C27?/offset-calc',
         f'{between + nit - phase:g} MT from the static segment to offset correction, need {between + least:g}')
    least = max(2, up(RATE_CALC * microtick / mt - between))
    need(nit >= least, 'C27?/rate-calc', f'{between + nit:g} MT after the static segment, need {between + least:g}')
    need(g['WAKE-UP-SYMBOL-TX-IDLE'] == up(18 / bit), 'C39', 'gdWakeupSymbolTxIdle')
    need(g['WAKE-UP-SYMBOL-TX-LOW'] == up(6 / bit), 'C40', 'gdWakeupSymbolTxLow')
    for p in nodes:
        ranges(p, NODE_RANGES)
        ut = p['MICROTICK']
        per_macro = round(mt / ut)
        need(p['MICRO-PER-CYCLE'] == round(g['CYCLE'] / ut), 'C19', 'pMicroPerCycle')
        drift = up(p['MICRO-PER-CYCLE'] * 2 * DEV / (1 - DEV))
        need(p['RATE-CORRECTION-OUT'] <= drift, 'C22', 'pRateCorrectionOut')
        need(p['MAX-DRIFT'] <= drift, 'C30', 'pdMaxDrift')
        need(p['LISTEN-TIMEOUT'] == 2 * (p['MICRO-PER-CYCLE'] + p['MAX-DRIFT']), 'C31', 'pdListenTimeout')
        least = up(p['OFFSET-CORRECTION-OUT'] / (per_macro - LEAST_MICRO_PER_MACRO))
        need(phase >= least, 'C26?/offset-phase', f'offset correction has {phase:g} MT, pOffsetCorrectionOut needs {least}')
        right = math.floor(((g['T-S-S-TRANSMITTER'] + 2) * 8 + 5 + 2) / p['SAMPLES-PER-MICROTICK'] + 0.5)
        need(p['DECODING-CORRECTION'] == right, 'C32', f'pDecodingCorrection {p["DECODING-CORRECTION"]:g}, not {right}')
        for channel in 'AB':
            delay = p['DECODING-CORRECTION'] + p['DELAY-COMPENSATION-' + channel]
            need(p['MACRO-INITIAL-OFFSET-' + channel] == apo + up(delay / per_macro), 'C33', 'pMacroInitialOffset')
            need(p['MICRO-INITIAL-OFFSET-' + channel] == -delay % per_macro, 'C34', 'pMicroInitialOffset')
        need(p['LATEST-TX'] <= minislots, 'C36?', 'pLatestTx beyond the last minislot')
    starters = [p['STARTUP-SYNC'] for p in nodes if 'STARTUP-SYNC' in p]
    syncs = starters + [p['SYNC'] for p in nodes if 'SYNC' in p]
    if nodes:
        need(len(starters) >= 2, 'ch7/start', f'{len(starters)} cold-start nodes: the cluster cannot start')
        need(len(starters) != 2 or len(nodes) < 3, 'ch7/three', f'2 cold-start nodes among {len(nodes)}; 3 are required')
        need(len(syncs) <= g['SYNC-NODE-MAX'] and len(set(syncs)) == len(syncs), 'ch8', 'sync nodes or key slots')
        need(all(s <= g['NUMBER-OF-STATIC-SLOTS'] for s in syncs), 'ch8', 'key slot outside the static segment')
    return out


if __name__ == '__main__':
    failed = False
    for name in sys.argv[1:]:
        lines = check(name)
        failed |= any(line.startswith('FAIL') for line in lines)
        print(name + (':' if lines else ': ok'), *lines, sep='\n  ')
    sys.exit(failed)
