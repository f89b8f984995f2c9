"""Has Spot check controllers. Reads a JSON list of cases, and prints what is wrong with any."""

import json
import sys

import spot

ALIVE = "__SigAlive__"


def faults(case):
    formula = spot.formula(case["formula"])
    text = case["controller"]
    if text.startswith("aag"):
        circuit = spot.aiger_circuit(text)
        machine = circuit.as_automaton()
    else:
        machine = spot.automaton(text)
        yield from faults_in_turns(machine, moves_first=case["moore"])
        if case["finite"]:
            machine = spot.terminating_mealy_to_buchi(machine, ALIVE)
            # Every run counts, not only those that end.
            machine.set_acceptance(0, spot.acc_code("t"))
            for edge in machine.edges():
                edge.acc = spot.mark_t()
            machine.prop_reset()
    if case["finite"]:
        formula = spot.from_ltlf(formula, ALIVE)
    violations = spot.translate(spot.formula.Not(formula), dict=machine.get_dict())
    word = machine.intersecting_word(violations)
    if word:
        yield f"it breaks the formula on {word}"


for case in json.load(sys.stdin):
    for fault in faults(case):
        print(f"{case['arguments']}: {fault}\n{case['controller']}")
