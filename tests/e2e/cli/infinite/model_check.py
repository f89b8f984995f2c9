"""Has Spot check strategies. Reads a JSON list of cases, and prints what is wrong with any."""

import json
import sys

import spot


def faults(case):
    machine = spot.automaton(case["strategy"])
    if any(str(signal).startswith("u") for signal in machine.ap()):
        yield "it names a hidden input"
    yield from faults_in_turns(machine, moves_first=case["moore"] == case["realizable"])

    hide = spot.remove_ap()
    hide.add_ap("u1")
    hide.add_ap("u2")
    # The visible traces on which some hidden history breaks the formula.
    broken = hide.strip(spot.translate(spot.formula.Not(spot.formula(case["formula"]))))
    if case["realizable"]:
        word = machine.intersecting_word(broken)
    else:
        word = machine.intersecting_word(spot.complement(broken))
    if word:
        yield f"it loses {word}"


for case in json.load(sys.stdin):
    for fault in faults(case):
        print(f"LTLF_SEED={case['seed']} fails: {case['formula']}: {fault}\n{case['strategy']}")
