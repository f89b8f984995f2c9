//! Past operators, against their definition on traces.

use fastrand::Rng;
use ltlf_problem::{Node, Problem};

use crate::support::{file, tlsf};
use crate::traces::{Trace, all_hold, seeds, truth};

/// A formula over `a` and `b` as text, and where it holds on `trace`.
fn formula(
    rng: &mut Rng,
    depth: u32,
    has_bounds: bool,
    trace: &[[bool; 2]],
) -> (String, Vec<bool>) {
    let end = trace.len();
    if depth == 0 {
        let signal = rng.usize(..2);
        return (
            ["a", "b"][signal].to_owned(),
            trace.iter().map(|step| step[signal]).collect(),
        );
    }
    let [(left, a), (right, b)] =
        [depth - 1, rng.u32(..depth)].map(|depth| formula(rng, depth, has_bounds, trace));
    let (from, to) = (rng.usize(..2), rng.usize(1..3));
    let ago = |now: usize| (from..=to).filter_map(move |steps| now.checked_sub(steps));
    let (text, holds): (String, Box<dyn Fn(usize) -> bool>) =
        match rng.u32(..if has_bounds { 16 } else { 13 }) {
            0 => (format!("Y {left}"), Box::new(|now| now > 0 && a[now - 1])),
            1 => (format!("Z {left}"), Box::new(|now| now == 0 || a[now - 1])),
            2 => (
                format!("O {left}"),
                Box::new(|now| a[..=now].contains(&true)),
            ),
            3 => (
                format!("H {left}"),
                Box::new(|now| !a[..=now].contains(&false)),
            ),
            4 => (
                format!("{left} S {right}"),
                Box::new(|now| (0..=now).any(|j| b[j] && !a[j + 1..=now].contains(&false))),
            ),
            5 => (
                format!("{left} T {right}"),
                Box::new(|now| (0..=now).all(|j| b[j] || a[j + 1..=now].contains(&true))),
            ),
            6 => (format!("!{left}"), Box::new(|now| !a[now])),
            7 => (
                format!("{left} && {right}"),
                Box::new(|now| a[now] && b[now]),
            ),
            8 => (
                format!("{left} <-> {right}"),
                Box::new(|now| a[now] == b[now]),
            ),
            9 => (
                format!("X[!] {left}"),
                Box::new(|now| now + 1 < end && a[now + 1]),
            ),
            10 => (
                format!("F {left}"),
                Box::new(|now| a[now..].contains(&true)),
            ),
            11 => (
                format!("G {left}"),
                Box::new(|now| !a[now..].contains(&false)),
            ),
            12 => (
                format!("{left} U {right}"),
                Box::new(|now| (now..end).any(|j| b[j] && !a[now..j].contains(&false))),
            ),
            13 => (
                format!("Y[{to}] {left}"),
                Box::new(|now| now >= to && a[now - to]),
            ),
            14 => (
                format!("O[{from}:{to}] {left}"),
                Box::new(|now| ago(now).any(|j| a[j])),
            ),
            _ => (
                format!("H[{from}:{to}] {left}"),
                Box::new(|now| ago(now).all(|j| a[j])),
            ),
        };
    (format!("({text})"), (0..end).map(holds).collect())
}

/// `steps` with the history of each auxiliary signal, after checking that its definition has one.
fn with_memories(problem: &Problem, steps: &[[bool; 2]]) -> Trace {
    let value = |step: &[bool; 2], name: &str| name == "a" && step[0] || name == "b" && step[1];
    let row = |step| {
        problem
            .signals
            .iter()
            .map(|s| value(step, &s.name))
            .collect()
    };
    let mut trace: Trace = steps.iter().map(row).collect();
    for definition in problem.clauses.iter().filter(|clause| clause.implicit) {
        let own = problem.formulas.signals([definition.formula])[0].index();
        assert!(problem.signals[own].auxiliary);
        let with = |history: usize| {
            let mut trace = trace.clone();
            (trace.iter_mut().zip(0..)).for_each(|(step, at)| step[own] = history >> at & 1 == 1);
            trace
        };
        let histories = (0..1 << steps.len()).map(with);
        let mut fitting: Vec<Trace> = histories
            .filter(|t| truth(problem, definition.formula, t)[0])
            .collect();
        assert_eq!(fitting.len(), 1);
        trace = fitting.remove(0);
    }
    trace
}

#[test]
fn they_mean_what_their_definition_says() {
    for mut rng in seeds(600) {
        let steps: Vec<[bool; 2]> = (0..rng.usize(1..5))
            .map(|_| [rng.bool(), rng.bool()])
            .collect();
        let is_tlsf = rng.bool();
        let (text, expected) = formula(&mut rng, 3, is_tlsf, &steps);
        let model = match is_tlsf {
            true => tlsf("", &format!("GUARANTEE {{ G {text}; }}")),
            false => file(format!("G {text}")).output_c(),
        };
        let specification = model.specification();
        let problem = specification.problem();
        let trace = with_memories(problem, &steps);
        assert!(all_hold(problem, true, &trace));
        let Node::Always(body) = problem.formulas[problem.clauses[0].formula] else {
            panic!("{text}");
        };
        assert_eq!(
            truth(problem, body, &trace),
            expected,
            "{text} on {steps:?}"
        );
    }
}

#[test]
fn they_bind_as_documented() {
    let in_tlsf = |text: &str| tlsf("", &format!("GUARANTEE {{ {text} }}")).formulas();
    for (text, bracketed) in [
        ("Y a && b", "(Y a) && b"),
        ("a R b S c", "(a R b) S c"),
        ("a S b S c", "a S (b S c)"),
        ("a T b T c", "(a T b) T c"),
        ("a S b T c", "(a S b) T c"),
        ("a -> b S c", "(a -> b) S c"),
        ("H &&[0 <= i < n] r[i]", "H (r[0] && r[1] && r[2])"),
    ] {
        assert_eq!(in_tlsf(text), in_tlsf(bracketed), "{text}");
    }
    let in_ltlf = |text: &str| file(text).output_c().formulas();
    assert_eq!(in_ltlf("a | b S c"), in_ltlf("a | (b S c)"));
    assert_eq!(in_ltlf("a\n  S b"), in_ltlf("a S b"));
    assert_eq!(
        tlsf("", "GUARANTEE { a -> b S c }").codes(),
        ["surprising-precedence"]
    );
}

#[test]
fn clauses_share_a_memory() {
    let specification = file("G(O a -> c)\nF O a").output_c().specification();
    let signals = specification.problem().signals.iter();
    assert_eq!(signals.filter(|signal| signal.auxiliary).count(), 1);
}

#[test]
fn the_words_stay_names_where_they_were() {
    for (text, meant) in [
        ("O\na", "O; a"),
        ("a\nS\nb", "a; S; b"),
        ("a\nT -> Y", "a; T -> Y"),
        ("H U Z", "H U Z"),
        ("O[1] & COUNT", "O[1]; COUNT"),
    ] {
        assert_eq!(file(text).output_c().formulas(), meant);
    }
    assert_eq!(file("// @inputs Y, a\nY a").codes()[0], "syntax-error");
    for (definitions, text, meant) in [
        ("Y(f) = !f;", "Y(a)", "!a"),
        (
            "NEXT(f) = X f; UNCHANGED = b;",
            "NEXT(a) && UNCHANGED",
            "X a & b",
        ),
        ("f(T) = T == 0 : a  T > 0 : b;", "f(1)", "b"),
        ("S = 1; f(k) = k == 0 : a  S == k : b;", "f(1)", "b"),
        ("first(H) = H[0];", "first(r)", "r[0]"),
        ("g(f) = f ~ X Y : Y  otherwise : f;", "g(X a)", "a"),
        ("", "&&[COUNT IN {r}] COUNT[1]", "r[1]"),
    ] {
        assert_eq!(
            tlsf(definitions, &format!("GUARANTEE {{ {text} }}")).formulas(),
            meant
        );
    }
    let buses = "INFO { SEMANTICS: Finite,Mealy } MAIN { GUARANTEE { H[1] -> O[0] } INPUTS { H[2]; } OUTPUTS { O[1]; } }";
    assert_eq!(file(buses).formulas(), "H[1] -> O[0]");
}
