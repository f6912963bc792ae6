#!/usr/bin/env python3
"""Independent judge of an extended database: is all of the old file still in the new one, unchanged and in order?

usage: check_extension.py OLD.xml NEW.xml
Any XML will do. Lists what is missing or changed and exits 1, or counts the added elements. Standard library only.
"""
import sys
import xml.etree.ElementTree as ET


def local(element: ET.Element) -> str:
    tag: object = element.tag  # a comment has a function for its tag
    return "comment" if tag is ET.Comment else element.tag.rpartition("}")[2]


def text(element: ET.Element) -> str:
    return (element.text or "").strip()


def name(element: ET.Element) -> str:
    short = next((text(child) for child in element if local(child) == "SHORT-NAME"), "")
    return element.get("ID") or short


def differences(old: ET.Element, new: ET.Element, path: str) -> list[str]:
    path += f"/{local(old)}" + (f"[{name(old)}]" if name(old) else "")
    faults = [f"{path}: attributes changed"] if old.attrib != new.attrib else []
    if text(old) != text(new):
        faults.append(f"{path}: '{text(old)}' became '{text(new)}'")
    places: dict[tuple[object, str], list[int]] = {}
    for place, child in enumerate(new):
        places.setdefault((child.tag, name(child)), []).append(place)
    last = -1
    for child in old:
        best: tuple[list[str], int] | None = None
        for place in (p for p in places.get((child.tag, name(child)), []) if p > last):
            found = differences(child, new[place], path)
            if best is None or len(found) < len(best[0]):
                best = found, place
            if not found:
                break
        if best is None:
            faults.append(f"{path}/{local(child)} {name(child)}: missing, or out of order")
        else:
            faults += best[0]
            last = best[1]
    return faults


def check(old_path: str, new_path: str) -> tuple[list[str], int]:
    """Returns the faults, and how many elements were added."""
    old, new = (ET.parse(path, ET.XMLParser(target=ET.TreeBuilder(insert_comments=True))).getroot()
                for path in (old_path, new_path))
    if old.tag != new.tag:
        return [f"the root {old.tag} became {new.tag}"], 0
    return differences(old, new, ""), len(list(new.iter())) - len(list(old.iter()))


if __name__ == "__main__":
    lost, added = check(*sys.argv[1:3])
    print(*lost[:20], f"{len(lost)} faults" if lost else f"whole, with {added} elements added", sep="\n")
    sys.exit(bool(lost))
