//! Checks the use of names in TLSF, also in the definitions and cases that are never expanded.

use rustc_hash::FxHashSet;

use super::symbols::{Builtin, Symbol, SymbolKind, Symbols, declarations};
use crate::diagnostic::wording::{closest, count, quote};
use crate::diagnostic::{Code, Diagnostic, Fix, Report, TextEdit};
use crate::options::Language;
use crate::rewrite;
use crate::syntax::tree::{Content, Expr, SignalKind};
use crate::syntax::{Block, Claim, Parsed, Placed, Span, TokenKind, foreign};

struct Checker<'a> {
    document: &'a Parsed,
    symbols: &'a Symbols,
    /// The names in declarations that did not parse, which may well be declared there.
    doubtful: FxHashSet<&'a str>,
    /// For each item, whether it declares something that no other item mentions.
    unused: Vec<bool>,
    report: &'a mut Report,
}

/// Returns, for each item, whether what it declares is unused.
pub(crate) fn check(
    document: &Parsed,
    claims: &[Claim],
    symbols: &Symbols,
    report: &mut Report,
) -> Vec<bool> {
    let items = document.items();
    if document.language() == Language::Ltlf {
        return vec![false; items.len()];
    }
    let unparsed = items.iter().map(|placed| &placed.item).filter(|item| {
        item.is_broken && item.content == Content::Nothing && !item.block.holds_formulas()
    });
    let doubtful = unparsed
        .flat_map(|item| item.code().map(|token| item.text(token.span)))
        .collect();
    let mut checker = Checker {
        document,
        symbols,
        doubtful,
        unused: vec![true; items.len()],
        report,
    };
    for (position, placed) in items.iter().enumerate() {
        checker.check_mentions(position, placed);
        checker.check_parameters(placed);
    }
    for claim in claims {
        checker.check_mentions(items.len(), &claim.formula);
    }
    checker.report_unused();
    checker.unused
}

impl Checker<'_> {
    fn check_mentions(&mut self, position: usize, placed: &Placed) {
        let item = &placed.item;
        let calls = item.tree.ids().filter_map(|id| match item.tree[id] {
            Expr::Call { callee, arguments } => Some((
                item.tree.span(callee).start(),
                item.tree.list(arguments).len(),
            )),
            _ => None,
        });
        let mut calls: Vec<(usize, usize)> = calls.collect();
        calls.sort_unstable();
        for mention in &item.scopes.mentions {
            let name = item.text(mention.span);
            let call = calls
                .binary_search_by_key(&mention.span.start(), |call| call.0)
                .ok();
            let arguments = call.map(|at| calls[at].1);
            if mention.binder.is_some() {
                if arguments.is_some() {
                    self.report
                        .push(not_callable(placed, mention.span, "variable"));
                }
            } else if let Some(symbol) = self.symbols.get(name) {
                let is_label = matches!(symbol.kind, SymbolKind::Label(_));
                self.unused[symbol.item] &= symbol.item == position || is_label;
                if !item.is_broken {
                    self.report
                        .extend(self.misuse(placed, mention.span, symbol, arguments));
                }
            } else if let Some(builtin) = self.symbols.builtin(name) {
                let form = match (builtin, arguments) {
                    (Builtin::Next, Some(1)) | (Builtin::Unchanged, Some(1..)) => None,
                    (Builtin::Next, _) => Some("one argument, as in `NEXT(a)`"),
                    (Builtin::Unchanged, _) => Some("arguments, as in `UNCHANGED(a, b)`"),
                };
                self.report
                    .extend(form.filter(|_| !item.is_broken).map(|form| {
                        let message = format!("`{name}` takes {form}");
                        Diagnostic::new(Code::ArgumentCount, mention.span.at(placed.start), message)
                    }));
            } else if !item.is_broken
                && !self.doubtful.contains(name)
                && self.report.has_room_for(Code::UnknownName)
            {
                self.report
                    .push(self.unknown(placed, mention.span, arguments.is_some()));
            }
        }
    }

    fn misuse(
        &self,
        placed: &Placed,
        span: Span,
        symbol: Symbol,
        arguments: Option<usize>,
    ) -> Option<Diagnostic> {
        let declaration = &self.document.items()[symbol.item];
        let name = || quote(placed.item.text(span));
        let (code, message) = match (&declaration.item.content, symbol.kind, arguments) {
            (_, SymbolKind::Enumeration, _) if is_type(placed, span) => return None,
            (_, kind, _) if is_type(placed, span) => (
                Code::TypeMismatch,
                format!(
                    "expected an enumeration, but {} is a {}; is a `;` missing?",
                    name(),
                    kind.noun()
                ),
            ),
            (Content::Definition(definition), ..) => {
                let (wanted, given) = (definition.parameters.len(), arguments.unwrap_or(0));
                if wanted == given {
                    return None;
                }
                (
                    Code::ArgumentCount,
                    format!(
                        "{} takes {}, but gets {given}",
                        name(),
                        count(wanted, "argument")
                    ),
                )
            }
            (_, kind, Some(_)) => return Some(not_callable(placed, span, kind.noun())),
            (_, SymbolKind::Enumeration, None) => (
                Code::TypeMismatch,
                format!("{} is an enumeration; use one of its values", name()),
            ),
            _ => return None,
        };
        let error = Diagnostic::new(code, span.at(placed.start), message);
        Some(error.with_related(symbol.name.at(declaration.start), "declared here"))
    }

    fn unknown(&self, placed: &Placed, span: Span, is_called: bool) -> Diagnostic {
        let (item, name) = (&placed.item, placed.item.text(span));
        if let Some(error) = foreign::prefix_word(name, span.at(placed.start))
            .filter(|_| is_called && name.len() > 1)
        {
            return error;
        }
        let binders = item
            .scopes
            .binders
            .iter()
            .filter(|binder| binder.scope.range().contains(&span.start()));
        let known = binders
            .map(|binder| item.text(binder.name))
            .chain(self.symbols.iter().map(|(name, _)| name))
            .chain(Builtin::ALL.map(|(name, _)| name));
        let follows_colon = item.text[..span.start()].trim_end().ends_with(':');
        let message = match is_type(placed, span) {
            true if follows_colon => format!(
                "there is no enumeration {}; a plain signal needs no `:`, and others give their values, as in `0..7` or `{{OFF, ON}}`",
                quote(name)
            ),
            true => format!(
                "there is no enumeration {}, or a `;` is missing after it",
                quote(name)
            ),
            false => format!("{} is not declared", quote(name)),
        };
        let bit = name
            .rsplit_once('_')
            .filter(|(bus, bit)| self.symbols.get(bus).is_some() && bit.parse::<u32>().is_ok());
        let bit = bit.map(|(bus, bit)| format!("{bus}[{bit}]"));
        let meant = bit.as_deref().or_else(|| closest(name, known));
        let may_be_signal =
            !is_called && !item.text[span.end()..].starts_with('[') && item.block.holds_formulas();
        let sections = [(Block::Inputs, "an input"), (Block::Outputs, "an output")]
            .into_iter()
            .filter(|_| may_be_signal);
        let declarations = sections.filter_map(|(block, noun)| {
            let edit = rewrite::add_entry(self.document, block, name)?;
            Some(Fix::new(
                format!("Declare {} as {noun}", quote(name)),
                [edit],
            ))
        });
        Diagnostic::new(Code::UnknownName, span.at(placed.start), message)
            .with_suggestion(meant)
            .with_fixes(declarations)
    }

    fn check_parameters(&mut self, placed: &Placed) {
        let Content::Definition(definition) = &placed.item.content else {
            return;
        };
        let mut seen = FxHashSet::default();
        for &parameter in &definition.parameters {
            let name = placed.item.text(parameter);
            if !seen.insert(name) {
                let message = format!("there is already an argument {}", quote(name));
                self.report.push(Diagnostic::new(
                    Code::DuplicateName,
                    parameter.at(placed.start),
                    message,
                ));
            }
        }
    }

    fn report_unused(&mut self) {
        let items = self.document.items();
        if !self.doubtful.is_empty()
            || items
                .iter()
                .rev()
                .take(2)
                .any(|placed| placed.item.has_unclosed_token())
        {
            return;
        }
        for (position, placed) in items
            .iter()
            .enumerate()
            .filter(|&(position, _)| self.unused[position])
        {
            let Some((span, kind)) = declarations(&placed.item).next() else {
                continue;
            };
            let name = placed.item.text(span);
            let code = if kind == SymbolKind::Signal {
                Code::UnusedSignal
            } else {
                Code::UnusedDefinition
            };
            if self.report.has_room_for(code)
                && self
                    .symbols
                    .get(name)
                    .is_some_and(|symbol| symbol.item == position)
            {
                let message = format!("the {} {} is never used", kind.noun(), quote(name));
                let removal = rewrite::remove_item(self.document, placed);
                let fix = Fix::new(format!("Remove {}", quote(name)), [removal]);
                self.report
                    .push(Diagnostic::new(code, span.at(placed.start), message).with_fixes([fix]));
            }
        }
    }
}

/// Whether `span` is the enumeration in `enumeration name;`.
fn is_type(placed: &Placed, span: Span) -> bool {
    matches!(&placed.item.content, Content::Signal { shape, .. } if shape.kind == SignalKind::Enumerated(span))
}

fn not_callable(placed: &Placed, span: Span, noun: &str) -> Diagnostic {
    let item = &placed.item;
    let later = &item.tokens[item
        .tokens
        .partition_point(|token| token.span.start() < span.end())..];
    let bracket = later.iter().find(|token| token.kind == TokenKind::OpenCall);
    if bracket.is_some_and(|bracket| bracket.on_new_line) && item.block.holds_formulas() {
        let message = format!("expected `;` after this {}", item.block.entry_noun());
        let fix = Fix::new(
            "Add `;`",
            [TextEdit::insert(placed.start + span.end(), ";")],
        );
        return Diagnostic::new(Code::Syntax, span.at(placed.start), message).with_fixes([fix]);
    }
    let message = format!(
        "the {noun} {} takes no arguments; is an operator missing after it?",
        quote(item.text(span))
    );
    Diagnostic::new(Code::TypeMismatch, span.at(placed.start), message)
}
