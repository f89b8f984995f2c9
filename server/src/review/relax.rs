//! The nearest bounds for which an unrealizable specification has a controller.

use ltlf_grammar::variants::{Bound, Moved, Parameter, bounds, parameters, with_expectation};
use ltlf_grammar::{Analysis, Expectation, Fix, markdown};
use ltlf_problem::Problem;
use ltlf_synthesis::{Budget, Examination, Oracle};
use rustc_hash::FxHashMap;

use super::codes::draws_warning;
use super::effort;
use super::outcome::{Nearest, Relaxation};
use super::request::Request;

/// More bounds than this are not tried.
const MOST_BOUNDS: usize = 12;
/// Up to here every value is tried. Further on, values are taken to help more the further they are.
const EVERY_STEP: i64 = 4;
/// How far a bound is moved, unless some deadline is known to be late enough.
const FARTHEST: i64 = 16;
/// Once one bound is known to help, the search gets this much more work, or half of what it has had.
const WORK_FOR_OTHERS: u64 = 2 << 20;
/// Once all the bounds that are left are long shots, it gets this much more than it has had.
const WORK_FOR_LONG_SHOTS: u64 = 8 << 20;
/// A switch such as that of a sensor is likely to help, but the problem may be much harder with it.
const WORK_FOR_SWITCHES: u64 = 64 << 20;

/// The nearest bounds that make an unrealizable specification realizable.
pub(crate) fn nearest(request: &Request, budget: &Budget) -> Nearest {
    let analysis = request.analyze();
    let mut oracle = effort::oracle(budget);
    let start = |bound| Search {
        analysis: &analysis,
        bound,
        moves: FxHashMap::default(),
        is_long_shot: false,
    };
    let mut all = bounds(&analysis);
    let mut open: Vec<Search> = all.by_ref().take(MOST_BOUNDS).map(start).collect();
    let is_complete = all.next().is_none();
    let mut relaxations: Vec<Relaxation> = Vec::new();
    let parameters = parameters(&analysis).into_iter().take(MOST_BOUNDS);
    let mut untried: Vec<(Parameter, i64)> =
        parameters.flat_map(|p| [(p.clone(), 1), (p, -1)]).collect();
    let mut nudges: Vec<Relaxation> = Vec::new();
    loop {
        open.retain_mut(|search| match search.run(&mut oracle) {
            Some(found) => {
                relaxations.extend(found);
                false
            }
            None => true,
        });
        untried.retain(|(parameter, by)| {
            let is_known = nudges.iter().any(|known| known.span == parameter.span);
            let answer = if is_known {
                Some(None)
            } else {
                nudge(&mut oracle, &analysis, parameter, *by)
            };
            answer.map(|found| nudges.extend(found)).is_none()
        });
        let spent = budget.progress().work();
        // A limit only ever comes nearer.
        if !relaxations.is_empty() {
            oracle.limit_to(WORK_FOR_OTHERS.max(spent / 2));
        } else if !untried.is_empty() && nudges.is_empty() {
            oracle.limit_to(WORK_FOR_SWITCHES.saturating_add(spent));
        } else if open.iter().all(|search| search.is_long_shot) {
            oracle.limit_to(WORK_FOR_LONG_SHOTS.saturating_add(spent));
        }
        if open.is_empty() && untried.is_empty() || !oracle.next_round() {
            break;
        }
    }
    relaxations.sort_by_key(|relaxation| relaxation.from.abs_diff(relaxation.to));
    // Of two directions, the nearer is enough.
    let mut places = Vec::new();
    relaxations.retain(|r| {
        let place = (r.span.clone(), r.from);
        !places.contains(&place) && {
            places.push(place);
            true
        }
    });
    Nearest {
        relaxations,
        nudges,
        settled: is_complete && open.is_empty(),
    }
}

/// `parameter` moved `by` so much, if that helps; `None` if this round cannot tell.
fn nudge(
    oracle: &mut Oracle,
    analysis: &Analysis,
    parameter: &Parameter,
    by: i64,
) -> Option<Option<Relaxation>> {
    effort::pay_for_reading(oracle, analysis)?;
    let Some(moved) = parameter.moved(analysis, by) else {
        return Some(None);
    };
    let problem = moved.analysis.specification()?.problem();
    if !oracle.realizable(problem)? || is_suspect(oracle, analysis, problem)? {
        return Some(None);
    }
    let (name, from, to) = moved.parameter.clone()?;
    let advice = match moved.edit {
        Some(_) => format!("Set {} to {to}", markdown::code(&name)),
        None => format!("Pass {}", markdown::code(&format!("--param {name}={to}"))),
    };
    Some(Some(Relaxation {
        line: parameter.line,
        span: parameter.span.clone(),
        from,
        to,
        fix: fix(analysis, &moved, &advice),
        parameter: moved.parameter,
        advice,
    }))
}

fn is_suspect(oracle: &mut Oracle, analysis: &Analysis, won: &Problem) -> Option<bool> {
    let win = Examination::of_warnings(oracle, won);
    win.is_suspect()?;
    Some(win.found.iter().any(|found| draws_warning(analysis, found)))
}

fn fix(analysis: &Analysis, moved: &Moved, title: &str) -> Option<Fix> {
    let fix = Fix::new(title, [moved.edit.clone()?]);
    Some(with_expectation(
        analysis.specification()?,
        fix,
        Expectation::Realizable,
    ))
}

/// The search along one bound.
struct Search<'a> {
    analysis: &'a Analysis,
    bound: Bound,
    /// By the number of steps.
    moves: FxHashMap<i64, Option<Moved>>,
    /// Whether one step does not help, and nothing shows that more will.
    is_long_shot: bool,
}

impl Search<'_> {
    /// The nearest move that helps, if there is one; `None` if this round cannot tell.
    fn run(&mut self, oracle: &mut Oracle) -> Option<Option<Relaxation>> {
        let (mut too_few, mut enough) = (0, 1);
        let mut farthest = match self.bound.direction {
            1 => FARTHEST,
            _ => self.bound.value,
        };
        // A near miss is the usual case, and its question is the easiest.
        while !self.helps(oracle, enough)? {
            if enough == 1 {
                self.is_long_shot = true;
                effort::pay_for_reading(oracle, self.analysis)?;
                let unbounded = self.bound.unbounded(self.analysis);
                if let Some(unbounded) = unbounded.as_ref().and_then(Analysis::specification) {
                    if !oracle.realizable(unbounded.problem())? {
                        return Some(None);
                    }
                    (farthest, self.is_long_shot) = (i64::MAX, false);
                }
            }
            if enough >= farthest || self.moves[&enough].is_none() {
                return Some(None);
            }
            too_few = enough;
            enough = farthest.min(if enough < EVERY_STEP {
                enough + 1
            } else {
                2 * enough
            });
        }
        self.is_long_shot = false;
        while too_few + 1 < enough {
            let middle = too_few.midpoint(enough);
            match self.helps(oracle, middle)? {
                true => enough = middle,
                false => too_few = middle,
            }
        }
        let moved = self.moves[&enough].as_ref()?;
        let problem = moved.analysis.specification()?.problem();
        let is_suspect = is_suspect(oracle, self.analysis, problem)?;
        Some((!is_suspect).then(|| self.relaxation(moved, enough)))
    }

    fn helps(&mut self, oracle: &mut Oracle, steps: i64) -> Option<bool> {
        if !self.moves.contains_key(&steps) {
            effort::pay_for_reading(oracle, self.analysis)?;
            let moved = self.bound.moved(self.analysis, steps);
            self.moves.insert(steps, moved);
        }
        match &self.moves[&steps] {
            Some(moved) => oracle.realizable(moved.analysis.specification()?.problem()),
            None => Some(false),
        }
    }

    fn relaxation(&self, moved: &Moved, steps: i64) -> Relaxation {
        let Bound {
            line, value: from, ..
        } = self.bound;
        let to = from + steps * self.bound.direction;
        let verb = if to > from { "Raise" } else { "Lower" };
        let how = match (&moved.parameter, &moved.edit) {
            (Some((name, _, new)), Some(_)) => format!(": set {} to {new}", markdown::code(name)),
            (Some((name, _, new)), None) => {
                format!(
                    ": pass {}",
                    markdown::code(&format!("--param {name}={new}"))
                )
            }
            (None, _) => String::new(),
        };
        let advice = format!("{verb} the bound in line {line} from {from} to {to}{how}");
        Relaxation {
            line,
            span: self.bound.operator.clone(),
            from,
            to,
            parameter: moved.parameter.clone(),
            fix: fix(self.analysis, moved, &advice),
            advice,
        }
    }
}
