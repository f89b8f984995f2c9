//! The numbers that the user wrote and that a bound is worked out from.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::edit::edited;
use super::operators::{Site, reached_from};
use crate::analysis::Model;
use crate::diagnostic::TextEdit;
use crate::document::Analysis;
use crate::names::symbols::SymbolKind;
use crate::syntax::Placed;
use crate::syntax::tree::{Content, Expr};

/// More numbers than this are not tried for one bound.
const MOST_KNOBS: usize = 12;

/// Something that can be turned to move a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Knob {
    /// A number in the text, with its name if it is all of a parameter or a definition.
    Number {
        span: Range<usize>,
        value: i64,
        name: Option<String>,
    },
    /// A parameter that an option sets.
    Option { name: String, value: i64 },
    /// The end of the bound's own expression, where a term can be added.
    End(usize),
}

impl Knob {
    /// Its name and its value, if it has a name.
    pub(super) fn named(&self) -> Option<(&str, i64)> {
        match self {
            Knob::Number { name, value, .. } => Some((name.as_deref()?, *value)),
            Knob::Option { name, value } => Some((name, *value)),
            Knob::End(_) => None,
        }
    }

    /// The analysis with this knob turned `by` so much, and the edit if that is how it is done.
    pub(super) fn turned(
        &self,
        analysis: &Analysis,
        by: i64,
    ) -> Option<(Analysis, Option<TextEdit>)> {
        let edit = match self {
            Knob::Option { name, value } => {
                let mut overrides = analysis.model.overrides.clone();
                let value = value.checked_add(by)?;
                overrides.parameters.push((name.clone(), value));
                return Some((analysis.document().analyze(&overrides), None));
            }
            // A sign would not always belong to the number.
            Knob::Number { span, value, .. } => {
                let value = value.checked_add(by).filter(|&value| value >= 0)?;
                TextEdit::replace(span.clone(), value.to_string())
            }
            Knob::End(at) if by < 0 => TextEdit::insert(*at, format!(" - {}", -by)),
            Knob::End(at) => TextEdit::insert(*at, format!(" + {by}")),
        };
        Some((edited(analysis, std::slice::from_ref(&edit)), Some(edit)))
    }
}

/// The knobs that may bear on the expression `bound`, the nearest first.
pub(super) fn behind(model: &Model, bound: Site) -> Vec<Knob> {
    let items = model.document.items();
    let mut knobs = Vec::new();
    let mut followed = FxHashSet::default();
    let mut pending = vec![bound];
    while let Some(source) = pending.pop().filter(|_| knobs.len() < MOST_KNOBS) {
        let position = items.partition_point(|placed| placed.start < source.placed.start);
        for site in reached_from(model, position, &source.span()) {
            match site.expr() {
                Expr::Number => knobs.extend(number(model, site).filter(|k| !knobs.contains(k))),
                Expr::Local(at)
                    if std::ptr::eq(site.placed, source.placed)
                        && followed.insert((site.placed.start, at)) =>
                {
                    pending.extend(arguments(items, site.placed, at as usize));
                }
                _ => {}
            }
            let option = (site.expr() == Expr::Name).then(|| option(model, site.text()));
            knobs.extend(option.flatten().filter(|knob| !knobs.contains(knob)));
        }
    }
    knobs.truncate(MOST_KNOBS);
    knobs.push(Knob::End(bound.span().end));
    knobs
}

/// The name and the knob of the parameter that `placed` declares.
pub(super) fn of_parameter(model: &Model, placed: &Placed) -> Option<(Range<usize>, Knob)> {
    let Content::Definition(definition) = &placed.item.content else {
        return None;
    };
    let id = definition.cases.first().map(|case| case.value);
    let written = || number(model, Site { placed, id: id? });
    let knob = option(model, placed.item.text(definition.name)).or_else(written)?;
    Some((definition.name.at(placed.start), knob))
}

fn option(model: &Model, name: &str) -> Option<Knob> {
    let symbol = model.symbols.get(name)?;
    let value = symbol
        .overridden
        .filter(|_| symbol.kind == SymbolKind::Parameter)?;
    let name = name.to_owned();
    Some(Knob::Option { name, value })
}

fn number(model: &Model, site: Site) -> Option<Knob> {
    let mut name = None;
    if let Content::Definition(definition) = &site.placed.item.content {
        let own = site.placed.item.text(definition.name);
        // An option leaves the text of its parameter without effect.
        if option(model, own).is_some() {
            return None;
        }
        let is_all = matches!(definition.cases[..], [only] if only.value == site.id);
        name = (is_all && definition.parameters.is_empty()).then(|| own.to_owned());
    }
    let (span, value) = (site.span(), site.text().parse().ok()?);
    Some(Knob::Number { span, value, name })
}

/// What the calls of the definition `callee` pass for its parameter at `position`.
fn arguments<'a>(items: &'a [Placed], callee: &Placed, position: usize) -> Vec<Site<'a>> {
    let Content::Definition(definition) = &callee.item.content else {
        return Vec::new();
    };
    let name = callee.item.text(definition.name);
    let passed = |site: Site<'a>| match site.expr() {
        Expr::Call { callee, arguments } if site.at(callee).text() == name => {
            let arguments = site.placed.item.tree.list(arguments);
            Some(site.at(*arguments.get(position)?))
        }
        _ => None,
    };
    let sites = items.iter().flat_map(Site::all_in);
    sites.filter_map(passed).collect()
}
