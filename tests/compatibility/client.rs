//! A program written against the crates of format version 1. It must compile and pass as it stands.
//!
//! Its matches have no wildcard where an enum was exhaustive, and its patterns no `..` where a struct was.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use ltlf_grammar::editing::{self, Cursor};
use ltlf_grammar::{
    Code, Document, Expectation, Language, Location, Next, Overrides, Severity, Source, TextEdit,
    TooLarge, decode,
};
use ltlf_problem::{
    Brackets, Clause, ClauseId, Formula, Formulas, Goal, Node, Problem, Role, Section, Semantics,
    Signal, SignalId,
};
use ltlf_synthesis::{
    Assumption, Budget, Edge, Exhausted, Explanation, Failure, Flaw, Left, Machine, Move, Player,
    Reaction, Reveal, Solution, Suspicion, Target, Translation, Values, Verdict, belief_automaton,
    explain, replay, solve, solve_by, successors, synthesize, value_of, verify,
};

const DOOR: &str = include_str!("format-1/door.tlsf");

fn budget() -> Budget {
    let late = Instant::now() + Duration::from_secs(3600);
    let unlimited = Budget::default().with_deadline(late);
    unlimited.with_memory(1 << 30).with_work(1 << 40)
}

/// `G (o <-> i)`, with `i` in this role.
fn copying(role: Role) -> (Problem, SignalId, SignalId) {
    let mut problem = Problem::default();
    let i = problem.add_signal(Signal::new("i", role));
    let o = problem.add_signal(Signal::new("o", Role::Output));
    let [read, set] = [i, o].map(|signal| problem.formulas.add(Node::Signal(signal)));
    let same = problem.formulas.add(Node::Iff(set, read));
    let always = problem.formulas.add(Node::Always(same));
    problem.add_clause(Clause::new(Section::Guarantee, always));
    problem.compact();
    (problem, i, o)
}

#[test]
fn a_problem_is_built_and_solved() -> Result<(), Exhausted> {
    let (problem, i, o) = copying(Role::Input);
    let (formulas, whole): (Formulas, Formula) = problem.whole_formula();
    let name = |signal: SignalId| problem.signals[signal.index()].name.as_str();
    let text = formulas.display(whole, Brackets::Sparing, name).to_string();
    assert_eq!(text, problem.display(whole).to_string());
    assert_eq!(formulas.signals([whole]), [o, i]);

    let budget = &budget();
    for translation in [
        Translation::OnTheFly,
        Translation::Restricted,
        Translation::Subset,
    ] {
        assert_eq!(
            solve_by(translation, &problem, budget)?,
            Verdict::Realizable
        );
    }
    let solution = Solution::find(&problem, budget)?;
    assert_eq!(solution.verdict(), Player::Controller.into());
    let machine: Machine = solution.into_strategy(budget)?;
    assert_eq!(verify(&problem, &machine, budget)?, Ok::<(), Flaw>(()));
    assert_eq!(machine.worst_case_steps(), Some(1));
    let Move { set, to } = machine.react(0, |_| true);
    assert_eq!((value_of(set, o), *to), (Some(true), Target::Stop));
    for Edge { when, then } in machine.edges(0) {
        assert_eq!(value_of(&when, i), value_of(&then.set, o));
    }
    assert_eq!(machine.choices(0, &mut formulas.clone(), budget)?.len(), 2);
    assert!(
        belief_automaton(&problem, budget)?.states[0]
            .iter()
            .any(|t| t.may_stop)
    );
    assert!(budget.progress().work() + budget.progress().states() > 0);

    let moves: Vec<Values> = vec![vec![(i, true)]];
    let play = replay(&problem, &machine, &moves, budget)?;
    assert!(play.over && play.moves() == moves && play.repeats().is_none());
    assert_eq!(play.steps[0].outputs, [(o, true)]);
    assert_eq!(play.belief_after(1).failing, 0);
    let next = successors(&problem, &machine, &[], 8, budget)?;
    assert!(!next.more && next.moves.iter().all(|next| next.over));
    Ok(())
}

#[test]
fn a_problem_is_read_as_it_was_stored() {
    let stored = r#"{"formulas":["False","True",{"Signal":0}],
        "signals":[{"name":"u","label":"u","role":"hidden","read_as":null}],
        "clauses":[{"formula":2,"section":"Guarantee","goal":"Main"}],"semantics":"moore"}"#;
    let problem: Problem = serde_json::from_str(stored).unwrap();
    assert_eq!(solve(&problem, &budget()), Ok(Verdict::Unrealizable));
}

#[test]
fn a_file_is_read_explained_and_mended() {
    let decoded = decode(DOOR.as_bytes()).unwrap();
    assert_eq!(decoded.encoding.encode(DOOR).unwrap(), DOOR.as_bytes());
    assert_eq!(
        Language::from_extension("tlsf"),
        Some(Language::detect(DOOR))
    );
    let mut document = Document::new(decoded.text, Language::Tlsf);
    let analysis = document.analyze(&Overrides::default());
    let specification = analysis.specification().unwrap();
    assert!(specification.is_finite() && !analysis.allows("unused-signal"));
    assert_eq!(specification.expectation(), Some(Expectation::Unrealizable));
    assert_eq!(&DOOR[specification.anchor()], "MAIN");
    let printed: [Result<String, TooLarge>; 2] = [specification.to_ltlf(), specification.to_tlsf()];
    assert!(printed.iter().all(Result::is_ok) && specification.to_part().contains("locked"));

    let (problem, budget) = (specification.problem(), &budget());
    let strategy = synthesize(problem, budget).unwrap();
    let verdict = Verdict::Unrealizable;
    let found: Explanation = explain(problem, verdict, Some(&strategy), budget, |_| {});
    assert!(found.complete && found.play.is_some() && found != Explanation::new(verdict));
    let mut core = found
        .core()
        .iter()
        .map(|&id: &ClauseId| specification.clause(id));
    assert!(core.any(|clause| clause.text.contains("push") && clause.line > 1));
    let Reveal::Helps(signals) = &found.reveal else {
        panic!("{found:?}");
    };
    assert!(
        specification
            .signal(signals.members[0])
            .declaration
            .is_some()
    );

    let fix = specification.reveal(&signals.members).unwrap();
    for TextEdit { location, text } in fix.edits.iter().rev() {
        let Location { source: _, span } = location;
        document.edit(span.clone(), text);
    }
    let mut overrides = Overrides::default();
    overrides.semantics = Some(Semantics::Mealy);
    let mended = document.analyze(&overrides);
    let problem = mended.specification().unwrap().problem();
    assert_eq!(solve(problem, budget), Ok(Verdict::Realizable));
}

#[test]
fn an_editor_asks_about_the_text() {
    let text = "// @inputs a\nG (a -> X b)";
    let analysis = Document::new(text, Language::Ltlf).analyze(&Overrides::default());
    let (source, offset) = (Source::Specification, text.find("a ->").unwrap());
    let cursor = Cursor { source, offset };
    assert_eq!(editing::references(&analysis, cursor).len(), 2);
    assert_eq!(editing::rename(&analysis, cursor, "c").unwrap().len(), 2);
    assert!(editing::rename_target(&analysis, cursor).is_some());
    assert!(editing::definition(&analysis, cursor).is_some());
    assert_eq!(
        editing::hover(&analysis, cursor).unwrap().span.start,
        offset
    );
    assert!(!editing::complete(&analysis, cursor).items.is_empty());
    assert!(!editing::highlights(&analysis, source).is_empty());
    assert!(!editing::outline(&analysis).is_empty());
    assert!(!editing::role_changes(&analysis, offset..offset).is_empty());
    assert!(editing::declarations(&analysis, offset..offset).is_empty());
    assert!(editing::folds(&analysis).is_empty());
    assert!(editing::signature(&analysis, offset).is_none());
    assert_eq!(editing::selections(&analysis, &[offset]).len(), 1);
    assert!(analysis.format().unwrap().text.starts_with("// @inputs a"));
    let other = analysis.specification().unwrap().other_reading().unwrap();
    assert_eq!(other.warning.code, Code::AmbiguousNext);
    assert_ne!(&other.problem, analysis.specification().unwrap().problem());
}

#[test]
fn every_code_is_still_there() {
    let codes: HashSet<&str> = Code::ALL.iter().map(|code| code.as_str()).collect();
    let mut released = include_str!("format-1/codes.txt").lines();
    assert_eq!(released.find(|code| !codes.contains(code)), None);
}

/// Compiles only while the enum has exactly these variants.
macro_rules! exactly {
    ($name:ident: $variants:pat) => {
        const _: fn($name) = |value| {
            use $name::*;
            let ($variants) = value;
        };
    };
}

exactly!(Node: False | True | Signal(_) | Not(_) | And(_, _) | Or(_, _) | Implies(_, _)
    | Iff(_, _) | WeakNext(_) | StrongNext(_) | Eventually(_) | Always(_) | Until(_, _)
    | Release(_, _) | WeakUntil(_, _));
exactly!(Role: Input | Hidden | Output);
exactly!(Semantics: Mealy | Moore);
exactly!(Section: Initially | Preset | Assumption | Guarantee);
exactly!(Goal: Main | Backup);
exactly!(Severity: Error | Warning | Information | Hint);
exactly!(Source: Specification | Part | Options);
exactly!(Language: Tlsf | Ltlf);
exactly!(Next: Weak | Strong);
exactly!(Expectation: Realizable | Unrealizable);
exactly!(Verdict: Realizable | Unrealizable);
exactly!(Player: Controller | Environment);
exactly!(Target: Stop | State(_));
exactly!(Reaction: Branch { signal: _, low: _, high: _ } | Move(_));
exactly!(Left: Nothing | Everything | Formula(_) | Impossible);
exactly!(Assumption: NeverBoth(_, _) | Constant(_) | Eventually(_, _) | Always(_, _));
exactly!(Failure: Contradiction(_) | LacksInformation(_) | MovesTooEarly
    | LacksInformationAndMovesTooEarly(_) | Forced);
exactly!(Reveal: Undecided | Useless | Helps(_));
exactly!(Suspicion: ContradictoryAssumptions(_) | BreaksAssumptions(_) | StopsAtOnce(_));
