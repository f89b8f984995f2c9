# What both model-checking scripts ask of a machine. The tests put this text in front of each.

import buddy
import spot


def faults_in_turns(machine, moves_first):
    own = spot.get_synthesis_outputs(machine)
    others = buddy.bdd_exist(machine.ap_vars(), own)
    for state in range(machine.num_states()):
        steps = buddy.bddfalse
        for edge in machine.out(state):
            steps |= edge.cond
        if buddy.bdd_exist(steps, own) != buddy.bddtrue:
            yield f"state {state} has no answer to some moves"
        if moves_first and buddy.bdd_forall(steps, others) == buddy.bddfalse:
            yield f"state {state} looks at a move that comes after its own"
