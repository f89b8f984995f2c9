"""Has Spot check strategies. Reads a JSON list of cases, and prints what is wrong with any."""

import json
import sys

import buddy
import spot


def faults(case):
    machine = spot.automaton(case["strategy"])
    if any(str(signal).startswith("u") for signal in machine.ap()):
        yield "it names a hidden input"
    own = spot.get_synthesis_outputs(machine)
    others = buddy.bdd_exist(machine.ap_vars(), own)
    for state in range(machine.num_states()):
        steps = buddy.bddfalse
        for edge in machine.out(state):
            steps |= edge.cond
        if buddy.bdd_exist(steps, own) != buddy.bddtrue:
            yield f"state {state} has no answer to some moves"
        moves_first = case["moore"] == case["realizable"]
        if moves_first and buddy.bdd_forall(steps, others) == buddy.bddfalse:
            yield f"state {state} looks at a move that comes after its own"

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
