//! What other tools take a file to mean, where nothing in it says.

use ltlf_problem::{Problem, Role, Semantics};

use super::edit::{edited, with_expectation};
use super::words;
use crate::diagnostic::{Code, Diagnostic, Fix, Severity, TextEdit};
use crate::document::Analysis;
use crate::options::{Expectation, Language};
use crate::rewrite;
use crate::specification::Specification;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::tree::{Content, Expr};

/// Another common reading of a specification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// To be shown if it changes the verdict. The first fix writes down the reading that was
    /// taken, and the second this one.
    pub warning: Diagnostic,
    difference: Difference,
}

#[derive(Clone, Debug)]
enum Difference {
    Turns(Semantics),
    Text(Vec<TextEdit>),
    Known(Box<Problem>),
}

impl Reading {
    /// The problem under this reading, unless that has errors.
    pub fn problem(&self, analysis: &Analysis) -> Option<Problem> {
        match &self.difference {
            Difference::Turns(semantics) => {
                let mut problem = analysis.specification()?.problem().clone();
                problem.semantics = *semantics;
                Some(problem)
            }
            Difference::Text(edits) => {
                Some(edited(analysis, edits).specification()?.problem().clone())
            }
            Difference::Known(problem) => Some((**problem).clone()),
        }
    }
}

/// The readings that could change `verdict`, but for those whose warning is turned off.
pub fn readings(analysis: &Analysis, verdict: Expectation, is_ltl_file: bool) -> Vec<Reading> {
    let Some(specification) = analysis.specification() else {
        return Vec::new();
    };
    let opposite = match verdict {
        Expectation::Realizable => Expectation::Unrealizable,
        Expectation::Unrealizable => Expectation::Realizable,
    };
    let mut found = Vec::new();
    let mut add = |warning: Diagnostic, difference| {
        found.push(Reading {
            warning,
            difference,
        });
    };
    if !analysis.allows(Code::AmbiguousNext.as_str())
        && let Some(other) = specification.other_reading()
    {
        add(other.warning, Difference::Known(Box::new(other.problem)));
    }
    // Moving first never helps.
    let (other, could_differ) = match specification.problem().semantics {
        Semantics::Mealy => (Semantics::Moore, verdict == Expectation::Realizable),
        Semantics::Moore => (Semantics::Mealy, verdict == Expectation::Unrealizable),
    };
    let sees = specification.problem().signals_with(Role::Input).count() > 0;
    if could_differ && sees && analysis.model.overrides.semantics.is_none() {
        let warning = match specification.language() {
            Language::Ltlf => turn_order(analysis, specification),
            Language::Tlsf => target(analysis, other, opposite),
        };
        if let Some(warning) = warning {
            add(warning, Difference::Turns(other));
        }
    }
    if specification.language() == Language::Ltlf {
        let traces = is_ltl_file.then(|| traces(analysis, specification, opposite));
        let in_words = words::readings(&analysis.model, opposite.as_str());
        for warning in traces.flatten().into_iter().chain(in_words) {
            let edits = warning.fixes[1].edits.clone();
            add(warning, Difference::Text(edits));
        }
    }
    found.retain(|reading| !analysis.allows(reading.warning.code.as_str()));
    for Reading { warning, .. } in &mut found {
        warning.severity = Severity::Warning;
        warning.fixes[1] = with_expectation(specification, warning.fixes[1].clone(), opposite);
    }
    found
}

fn has_directive(analysis: &Analysis, kinds: &[DirectiveKind]) -> bool {
    let mut directives = analysis.model.document.directives();
    directives.any(|(_, directive)| kinds.contains(&directive.kind))
}

fn directive(analysis: &Analysis, title: &str, kind: DirectiveKind, value: &str) -> Fix {
    let edits = rewrite::set_directive(&analysis.model.document, kind, value);
    Fix::new(title, edits)
}

fn turn_order(analysis: &Analysis, specification: &Specification) -> Option<Diagnostic> {
    let kind = DirectiveKind::Semantics;
    let message = "the verdict depends on who moves first. Here, as in Spot, the controller sees a \
                   step's inputs before it sets the outputs; if it has to move first, as in Syft, \
                   this is unrealizable. Say which with `// @semantics mealy` or `// @semantics moore`";
    let fixes = [
        directive(
            analysis,
            "The controller moves second (Mealy)",
            kind,
            "mealy",
        ),
        directive(
            analysis,
            "The controller moves first (Moore)",
            kind,
            "moore",
        ),
    ];
    let warning = Diagnostic::new(Code::AmbiguousTurnOrder, specification.anchor(), message);
    (!has_directive(analysis, &[kind])).then(|| warning.with_fixes(fixes))
}

/// The warning that `TARGET` differs from `SEMANTICS`, for when that matters.
fn target(analysis: &Analysis, target: Semantics, opposite: Expectation) -> Option<Diagnostic> {
    let mut diagnostics = analysis.diagnostics().iter();
    let mut warning = diagnostics
        .find(|d| d.code == Code::TargetMismatch)?
        .clone();
    let words = analysis.model.document.items().iter().filter_map(|placed| {
        let Content::Info { key, values } = &placed.item.content else {
            return None;
        };
        let is_player = |value: &&_| matches!(placed.item.text(**value), "Mealy" | "Moore");
        let player = values.iter().find(is_player)?;
        (placed.item.text(*key) == "SEMANTICS").then(|| player.at(placed.start))
    });
    let edits = words.map(|word| TextEdit::replace(word, format!("{target:?}")));
    let follow = Fix::new(format!("Change SEMANTICS to `{target:?}`"), edits);
    warning.message += &format!(
        ". That decides the verdict: under TARGET, which Spot's ltlfsynt and LydiaSyft follow, \
         this is {}",
        opposite.as_str()
    );
    (warning.fixes.len() == 1).then(|| warning.with_fixes([follow]))
}

fn traces(
    analysis: &Analysis,
    specification: &Specification,
    opposite: Expectation,
) -> Option<Diagnostic> {
    use DirectiveKind::{Finite, Infinite, Next};
    let model = &analysis.model;
    // These spellings have a point only on finite traces.
    let speaks_of_the_end = model.document.items().iter().any(|placed| {
        let (item, tree) = (&placed.item, &placed.item.tree);
        item.spells_strong_next
            || item.spells_weak_next
            || tree.ids().any(|id| tree[id] == Expr::Last)
    });
    let options = &model.overrides;
    if speaks_of_the_end
        || options.finite
        || options.infinite
        || options.next.is_some()
        || has_directive(analysis, &[Finite, Infinite, Next])
    {
        return None;
    }
    let message = format!(
        "the verdict depends on whether traces end. This was read on finite traces, but an `.ltl` \
         file is usually about infinite ones, and on those it is {}. Say which with `// @finite` \
         or `// @infinite`",
        opposite.as_str()
    );
    let fixes = [
        directive(analysis, "Read it on finite traces", Finite, ""),
        directive(analysis, "Read it on infinite traces", Infinite, ""),
    ];
    Some(Diagnostic::new(Code::AmbiguousTraces, specification.anchor(), message).with_fixes(fixes))
}
