//! Random calculations on integer signals, against plain integers.

use fastrand::Rng;

use crate::support::file;
use crate::traces::{all_hold, seeds, step};

/// The values of `x`, `y`, the bus `b` and the array `t` in one step.
type Step = [i64; 8];
const NAMES: [&str; 8] = ["x", "y", "b_0", "b_1", "b_2", "t_0", "t_1", "t_2"];

/// A calculation as text, and its value on this step and the next.
struct Sum(String, Box<Meaning>);
type Meaning = dyn Fn(&Step, &Step) -> i64;
type Operator<T> = (&'static str, fn(i64, i64) -> T);

fn floor_div(a: i64, b: i64) -> i64 {
    (a as f64 / b as f64).floor() as i64
}

fn sum(rng: &mut Rng, depth: u32, may_look_ahead: bool) -> Sum {
    let inner = |rng: &mut Rng, ahead| sum(rng, depth - 1, ahead);
    match rng.u32(if depth == 0 { 0..5 } else { 0..14 }) {
        0 => Sum("x".into(), Box::new(|now, _| now[0])),
        1 => Sum("y".into(), Box::new(|now, _| now[1])),
        2 => {
            let number = rng.i64(-6..10);
            Sum(format!("({number})"), Box::new(move |_, _| number))
        }
        3 => Sum("COUNT b".into(), Box::new(|now, _| now[2..5].iter().sum())),
        4 => Sum(
            "SUM[0 <= i < 3] (i * t[i])".into(),
            Box::new(|now, _| now[6] + 2 * now[7]),
        ),
        5 => {
            let Sum(text, a) = inner(rng, may_look_ahead);
            let element =
                move |now: &Step, next: &Step| now[5 + a(now, next).rem_euclid(3) as usize];
            Sum(format!("t[{text} % 3]"), Box::new(element))
        }
        6 => {
            let Sum(text, a) = inner(rng, may_look_ahead);
            let count = move |now: &Step, next: &Step| a(now, next).clamp(0, 3);
            Sum(format!("COUNT[0 <= i < 3] (i < {text})"), Box::new(count))
        }
        7 if may_look_ahead => {
            let Sum(text, a) = inner(rng, false);
            Sum(
                format!("NEXT({text})"),
                Box::new(move |_, next| a(next, next)),
            )
        }
        _ => {
            let (Sum(left, a), Sum(right, b)) =
                (inner(rng, may_look_ahead), inner(rng, may_look_ahead));
            let operators: [Operator<i64>; 5] = [
                ("+", |a, b| a + b),
                ("-", |a, b| a - b),
                ("*", |a, b| a * b),
                ("/", floor_div),
                ("%", |a, b| a - b * floor_div(a, b)),
            ];
            let (symbol, apply) = operators[rng.usize(..5)];
            let value = move |now: &Step, next: &Step| apply(a(now, next), b(now, next));
            Sum(format!("({left} {symbol} {right})"), Box::new(value))
        }
    }
}

#[test]
fn calculations_agree_with_plain_integers() {
    let (mut compared, mut refused) = (0, 0);
    for mut rng in seeds(500) {
        let mut range = || {
            let low = rng.i64(-5..6);
            low..=low + rng.i64(0..9)
        };
        let (x, y, t) = (range(), range(), range());
        let (Sum(left, a), Sum(right, b)) = (sum(&mut rng, 2, true), sum(&mut rng, 1, true));
        let relations: [Operator<bool>; 6] = [
            ("==", |a, b| a == b),
            ("!=", |a, b| a != b),
            ("<", |a, b| a < b),
            ("<=", |a, b| a <= b),
            (">", |a, b| a > b),
            (">=", |a, b| a >= b),
        ];
        let (symbol, relation) = relations[rng.usize(..6)];
        let [x_text, y_text, t_text] = [&x, &y, &t].map(|r| format!("{}..{}", r.start(), r.end()));
        let model = file(format!(
            "INFO {{ SEMANTICS: Finite,Mealy }}
             MAIN {{ INPUTS {{ x: {x_text}; b[3]; }} OUTPUTS {{ y: {y_text}; t[3]: {t_text}; }}
                     GUARANTEE {{ {left} {symbol} {right}; }} }}"
        ));
        let analysis = model.analysis();
        let Some(specification) = analysis.specification() else {
            let mut messages = analysis.diagnostics().iter().map(|d| &d.message);
            assert!(
                messages.any(|m| m.contains("by zero")),
                "{}\n{:#?}",
                model.text,
                analysis.diagnostics()
            );
            refused += 1;
            continue;
        };
        let problem = specification.problem();
        for _ in 0..30 {
            let ranges = [&x, &y, &(0..=1), &(0..=1), &(0..=1), &t, &t, &t];
            let steps: [Step; 2] = [(); 2].map(|()| ranges.map(|range| rng.i64(range.clone())));
            let named = |values: Step| Vec::from_iter(NAMES.into_iter().zip(values));
            let trace = steps.map(|values| step(problem, &named(values))).to_vec();
            let [now, next] = &steps;
            assert!(all_hold(problem, true, &trace), "{}\n{steps:?}", model.text);
            let expected = relation(a(now, next), b(now, next));
            assert_eq!(
                all_hold(problem, false, &trace),
                expected,
                "{}\n{steps:?}",
                model.text
            );
        }
        compared += 1;
    }
    assert!(
        compared > 2 * refused,
        "{compared} compared, {refused} refused"
    );
}

#[test]
fn exactly_the_codes_of_a_range_are_moves() {
    for size in 1..=9 {
        let text = format!(
            "INFO {{ SEMANTICS: Finite,Mealy }} MAIN {{ INPUTS {{ x: 3..{}; }} }}",
            2 + size
        );
        let specification = file(text).specification();
        let (problem, bits) = (
            specification.problem(),
            specification.problem().signals.len(),
        );
        for code in 0..1 << bits {
            let trace = vec![(0..bits).map(|bit| code >> bit & 1 == 1).collect()];
            assert_eq!(
                all_hold(problem, true, &trace),
                code < size,
                "{code} of {size}"
            );
        }
    }
}

#[test]
fn wide_numbers_are_exact_too() {
    let sums: [Operator<i64>; 4] = [
        ("(w + 1) % 1000000", |w, _| (w + 1) % 1_000_000),
        ("w * 1000 - n", |w, n| w * 1000 - n),
        ("n * (n - 100)", |_, n| n * (n - 100)),
        ("(n * 200) / 7", |_, n| n * 200 / 7),
    ];
    for ((text, sum), mut rng) in sums.into_iter().zip(seeds(4)) {
        for (w, n) in [
            (999_999, 255),
            (0, 0),
            (rng.i64(0..999_999), rng.i64(0..256)),
        ] {
            let specification = file(format!(
                "INFO {{ SEMANTICS: Finite,Mealy }} MAIN {{ INPUTS {{ w: 0..999999; n: 0..255; }}
                 GUARANTEE {{ {text} == {0}; {text} < {0} + 1; !({text} < {0}); }} }}",
                sum(w, n)
            ))
            .specification();
            let trace = vec![step(specification.problem(), &[("w", w), ("n", n)])];
            assert!(
                all_hold(specification.problem(), false, &trace),
                "{text} at {w}, {n}"
            );
        }
    }
}
