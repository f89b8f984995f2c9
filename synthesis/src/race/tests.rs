//! The race between engines that do nothing but spend work and hold memory.

use super::*;

/// Wins, or withdraws, after so much work. Its memory grows with its work.
#[derive(Clone, Copy)]
struct Walker {
    name: usize,
    done: u64,
    needs: u64,
    withdraws: bool,
}

impl Engine<usize> for Walker {
    fn advance(&mut self, turn: &Budget) -> Limited<Option<usize>> {
        while self.done < self.needs {
            self.done += 16;
            turn.count_state();
            turn.spend(16, self.bytes())?;
        }
        Ok((!self.withdraws).then_some(self.name))
    }

    fn bytes(&self) -> usize {
        self.done as usize * (1 + self.name % 3)
    }
}

/// The result, the work and the states of a seeded race in which every other engine is a task.
fn outcome(seed: u64, has_second_core: bool) -> (Limited<usize>, u64, u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let budget = match rng.u8(..3) {
        0 => Budget::default(),
        1 => Budget::default().with_memory(rng.usize(..100_000)),
        _ => Budget::default().with_work(rng.u64(..60_000)),
    };
    let result = thread::scope(|scope| {
        let engine = |name: usize| -> Box<dyn Engine<usize>> {
            let (needs, withdraws) = (rng.u64(..30_000), name > 0 && rng.bool());
            let mut walker = Walker {
                name,
                done: 0,
                needs,
                withdraws,
            };
            match name % 2 {
                0 => Box::new(walker),
                _ => Box::new(Task::new(scope, 0, move |budget| walker.advance(budget))),
            }
        };
        run_on((0..4).map(engine).collect(), 0, &budget, &|| {
            has_second_core
        })
    });
    (result, budget.progress().work(), budget.progress().states())
}

#[test]
fn a_second_core_changes_neither_the_result_nor_the_counters() {
    let outcomes: Vec<_> = (0..60).map(|seed| outcome(seed, false)).collect();
    for (seed, alone) in (0..).zip(&outcomes) {
        assert_eq!(outcome(seed, true), *alone, "seed {seed}");
    }
    for kind in [Ok(0), Ok(1), Err(Exhausted::Work), Err(Exhausted::Memory)] {
        assert!(
            outcomes.iter().any(|outcome| outcome.0 == kind),
            "no {kind:?}"
        );
    }
}
