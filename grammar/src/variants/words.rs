//! Names and chains of operators in a formula file that other tools read in another way.
//!
//! Each warning has two fixes: the first writes down our reading, and the second theirs. It speaks
//! of all the places at once, since the other tool would read them all its way.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::operators::Site;
use crate::analysis::Model;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::names::{Meaning, glue};
use crate::syntax::operator::BinaryOp;
use crate::syntax::tree::Expr;

const MOST_RELATED: usize = 20;

/// One place, with the edits that settle it our way and theirs.
struct Choice {
    span: Range<usize>,
    ours: Vec<TextEdit>,
    theirs: Vec<TextEdit>,
}

/// The warnings, for when the other reading gives the `opposite` verdict.
pub(super) fn readings(model: &Model, opposite: &str) -> Vec<Diagnostic> {
    let sites = || model.document.items().iter().flat_map(Site::all_in);
    let is_open_name = |site: &Site| {
        site.expr() == Expr::Name && model.lists.meaning(site.text()) != Meaning::Listed
    };
    let names: Vec<Site> = sites().filter(is_open_name).collect();
    let mut warnings = Vec::new();
    let mut warn = |code, mut choices: Vec<Choice>, titles: [&str; 2], why: &dyn Fn(&str) -> _| {
        choices.sort_by_key(|choice| choice.span.start);
        let Some(first) = choices.first() else { return };
        let why: String = why(&quote(&model.document.text()[first.span.clone()]));
        let message = format!("{why}, and then this is {opposite}");
        let mut warning = Diagnostic::new(code, first.span.clone(), message).with_fixes([
            Fix::new(titles[0], choices.iter().flat_map(|c| c.ours.clone())),
            Fix::new(titles[1], choices.iter().flat_map(|c| c.theirs.clone())),
        ]);
        for choice in choices.iter().skip(1).take(MOST_RELATED) {
            warning = warning.with_related(choice.span.clone(), "here too");
        }
        warnings.push(warning);
    };
    let keyword = |word: &str, meaning: &str| {
        let uses = names.iter().filter_map(|&site| {
            let (letters, name) = split_word(model, site);
            let is_open = model.lists.meaning(name) != Meaning::Listed;
            let is_signal = is_open && model.signals.id(name).is_some();
            (is_signal && name.eq_ignore_ascii_case(word))
                .then(|| respelt(site, letters, name, meaning))
        });
        uses.collect()
    };
    let as_signal = "Keep it as a signal, in quotes";
    warn(
        Code::KeywordAsSignal,
        keyword("end", "false"),
        [as_signal, "Write `false`, as those tools mean it"],
        &|word| {
            format!(
                "{word} was read as a signal. In Lydia, Nike and flloat it is a keyword that holds \
                 only after the last step"
            )
        },
    );
    warn(
        Code::KeywordAsSignal,
        keyword("last", "last"),
        [as_signal, "Write `last`, for the last step"],
        &|word| {
            format!("{word} was read as a signal. In LTLf2DFA and flloat it means the last step")
        },
    );
    warn(
        Code::GluedOperator,
        names
            .iter()
            .filter_map(|&name| glued(model, name))
            .collect(),
        ["Read it as one name", "Read the first letters as operators"],
        &|word| {
            format!("{word} was read as one name. Spot reads it as an operator on another signal")
        },
    );
    let groupings = [
        "Add brackets as it was read",
        "Add brackets as Syft reads it",
    ];
    let is_arrow = |op| matches!(op, BinaryOp::Implies | BinaryOp::Iff);
    warn(
        Code::Precedence,
        chains(sites(), is_arrow).filter_map(looser_iff).collect(),
        groupings,
        &|_| {
            "`a -> b <-> c` was read as `a -> (b <-> c)`, as in Spot. Syft, Lydia and Nike read \
             `(a -> b) <-> c`"
                .to_owned()
        },
    );
    warn(
        Code::Precedence,
        chains(sites(), |op| op == BinaryOp::Until)
            .map(to_the_left)
            .collect(),
        groupings,
        &|_| {
            "`a U b U c` was read as `a U (b U c)`, as in Spot. Syft, Lydia and Nike read \
             `(a U b) U c`"
                .to_owned()
        },
    );
    warnings
}

/// The operators that are glued to a word, and its name.
fn split_word<'a>(model: &Model, site: Site<'a>) -> (&'a str, &'a str) {
    let word = site.text();
    word.split_at(glue::operators(word, |name| model.lists.meaning(name)))
}

/// The choice between `name` in quotes and `theirs`, after the operators in `letters`.
fn respelt(site: Site, letters: &str, name: &str, theirs: &str) -> Choice {
    let space = if letters.is_empty() { "" } else { " " };
    let edit = |text: &str| {
        vec![TextEdit::replace(
            site.span(),
            format!("{letters}{space}{text}"),
        )]
    };
    Choice {
        span: site.span(),
        ours: edit(&format!("\"{name}\"")),
        theirs: edit(theirs),
    }
}

/// A name such as `FReq` in a file that also has `Req`.
fn glued(model: &Model, site: Site) -> Option<Choice> {
    let ("", word) = split_word(model, site) else {
        return None;
    };
    let letters = word.bytes().take_while(|l| b"FGX".contains(l)).count();
    let is_signal = |name: &str| model.signals.id(name).is_some();
    let cut = (1..=letters).rfind(|&at| is_signal(word) && is_signal(&word[at..]))?;
    let apart = format!("{} {}", &word[..cut], &word[cut..]);
    Some(respelt(site, "", word, &apart))
}

/// Each run of two or more operators of one `kind` without brackets, from left to right. They
/// group to the right, so each of them ends where the run does.
fn chains<'a>(
    sites: impl DoubleEndedIterator<Item = Site<'a>>,
    kind: impl Fn(BinaryOp) -> bool,
) -> impl Iterator<Item = Vec<Site<'a>>> {
    let mut inner = FxHashSet::default();
    sites.rev().filter_map(move |head| {
        let mut chain = Vec::new();
        let mut link = head;
        while let Expr::Binary(op, _, right) = link.expr()
            && kind(op)
            && inner.insert(link.span())
        {
            chain.push(link);
            link = link.at(right);
        }
        (chain.len() > 1).then_some(chain)
    })
}

fn brackets(span: Range<usize>) -> [TextEdit; 2] {
    [
        TextEdit::insert(span.start, "("),
        TextEdit::insert(span.end, ")"),
    ]
}

/// From the start of `first` to the end of the left operand of `operator`.
fn up_to(first: Site, operator: Site) -> Range<usize> {
    match operator.expr() {
        Expr::Binary(_, left, _) => first.span().start..operator.at(left).span().end,
        _ => first.span(),
    }
}

fn as_read(chain: &[Site]) -> Vec<TextEdit> {
    let later = chain[1..].iter();
    later.flat_map(|link| brackets(link.span())).collect()
}

fn looser_iff(chain: Vec<Site>) -> Option<Choice> {
    let is_iff = |link: &Site| matches!(link.expr(), Expr::Binary(BinaryOp::Iff, ..));
    let runs = chain.split_inclusive(is_iff);
    let ends = runs.map(|run| (run[0], run[run.len() - 1]));
    let cut: Vec<_> = ends.filter(|(a, z)| is_iff(z) && !is_iff(a)).collect();
    Some(Choice {
        span: cut.first()?.1.operator(),
        ours: as_read(&chain),
        theirs: Vec::from_iter(cut.iter().flat_map(|&(a, z)| brackets(up_to(a, z)))),
    })
}

fn to_the_left(chain: Vec<Site>) -> Choice {
    let later = chain[1..].iter();
    Choice {
        span: chain[1].operator(),
        ours: as_read(&chain),
        theirs: Vec::from_iter(later.flat_map(|&link| brackets(up_to(chain[0], link)))),
    }
}
