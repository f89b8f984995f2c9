//! What the text itself says about the word under the pointer. Nothing here needs the solver.

mod calls;
mod names;

use std::ops::Range;

use super::names::Names;
use super::structure::{Prefix, code_after, token_at, token_in};
use super::{Cursor, operators, vocabulary};
use crate::analysis::Model;
use crate::diagnostic::Source;
use crate::diagnostic::wording::quote;
use crate::document::Analysis;
use crate::markdown;
use crate::options::{Language, Next};
use crate::syntax::lexer::{Lexer, is_word};
use crate::syntax::operator::UnaryOp;
use crate::syntax::tree::{Content, Expr};
use crate::syntax::{Block, Placed, Token, TokenKind};

const MOST_LINES: usize = 16;
const LONGEST_LINE: usize = 200;

/// The texts are Markdown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The word that it is about, in the text that the cursor is in.
    pub span: Range<usize>,
    /// What the word is, and what it means or expands to.
    pub summary: String,
    /// What the author's comment says about it.
    pub description: Option<String>,
}

impl Hover {
    fn new(span: Range<usize>, summary: String) -> Hover {
        Hover {
            span,
            summary,
            description: None,
        }
    }
}

/// Explains the name, operator, keyword or directive at `cursor`, or just before it.
pub fn hover(analysis: &Analysis, cursor: Cursor) -> Option<Hover> {
    let (model, names) = (&*analysis.model, Names::of(analysis));
    let keyword_at =
        |offset| of_keyword(model, offset).filter(|_| cursor.source == Source::Specification);
    keyword_at(cursor.offset).or_else(|| match names.at(cursor) {
        Some(name) if cursor.offset < name.location.span.start => of_glued(model, cursor.offset),
        Some(name) => names::hover(&names, name),
        None => keyword_at(cursor.offset.checked_sub(1)?),
    })
}

fn of_keyword(model: &Model, offset: usize) -> Option<Hover> {
    let in_claim = model
        .claims
        .iter()
        .find_map(|claim| token_in(&claim.formula, offset));
    let (placed, token) = in_claim.or_else(|| token_at(&model.document, offset))?;
    let (item, span) = (&placed.item, token.span.at(placed.start));
    let entry = |span: Range<usize>, meaning: &str| {
        let word = quote(&model.document.text()[span.clone()]);
        Hover::new(span, format!("**{word}**: {meaning}"))
    };
    match (token.kind, &item.content) {
        (TokenKind::LineComment, _) => {
            let directive = item
                .directives
                .iter()
                .find(|d| d.word.at(placed.start).contains(&offset))?;
            Some(entry(
                directive.word.at(placed.start),
                vocabulary::directive(directive.kind),
            ))
        }
        (TokenKind::Name, Content::Header(block)) => {
            Some(entry(span, vocabulary::section(*block)?))
        }
        (TokenKind::Name, _) if item.block == Block::Info => {
            let mut words = vocabulary::INFO_KEYS.iter().chain(&vocabulary::SEMANTICS);
            Some(entry(
                span,
                words.find(|(word, _)| *word == item.text(token.span))?.1,
            ))
        }
        (TokenKind::Name, _) if model.is_builtin(item.text(token.span)) => {
            let word = item.text(token.span);
            let meaning = operators::builtin(model.symbols.builtin(word)?);
            Some(Hover::new(
                span,
                heading(model, &format!("{word}(a)"), meaning, false),
            ))
        }
        _ => of_operator(
            model,
            placed,
            owner_of_bounds(model, placed, token).unwrap_or(token),
        ),
    }
}

/// The operator whose brackets `token` is part of, as the `[`, `!` and `]` of `X[!]` are.
fn owner_of_bounds(model: &Model, placed: &Placed, token: Token) -> Option<Token> {
    let inside = match token.kind {
        TokenKind::OpenBounds | TokenKind::Unary(UnaryOp::Not) => token.span.end(),
        TokenKind::CloseBounds => token.span.start(),
        _ => return None,
    };
    let bracket = *Prefix::before(&model.document, placed.start + inside)?
        .open
        .last()?;
    let is_negation = matches!(
        (token.kind, bracket.head?.kind),
        (TokenKind::Unary(_), TokenKind::Big(_))
    );
    bracket
        .head
        .filter(|_| bracket.kind == TokenKind::OpenBounds && !is_negation)
}

fn of_operator(model: &Model, placed: &Placed, token: Token) -> Option<Hover> {
    let item = &*placed.item;
    let mut later = code_after(item, token.span.end()).peekable();
    let has_bounds = later
        .next_if(|next| next.kind == TokenKind::OpenBounds)
        .is_some();
    let bounds = later.take_while(|next| has_bounds && next.kind != TokenKind::CloseBounds);
    let bounds: Vec<TokenKind> = bounds.map(|token| token.kind).collect();
    let (strong, written) = (TokenKind::Unary(UnaryOp::Not), item.text(token.span));
    let next = if bounds.contains(&strong) {
        Next::Strong
    } else {
        model.reading.next
    };
    let (meaning, form) = match token.kind {
        TokenKind::Unary(UnaryOp::Next) if bounds == [strong] => {
            (operators::of(token.kind, next)?, format!("{written}[!] a"))
        }
        TokenKind::Unary(op) if has_bounds => {
            let steps = if op.is_step() { "n" } else { "m:n" };
            let mark = if bounds.contains(&strong) { "!" } else { "" };
            (
                operators::bounded(op, next)?,
                format!("{written}[{steps}{mark}] a"),
            )
        }
        kind => (
            operators::of(kind, model.reading.next)?,
            form(kind, written),
        ),
    };
    let mut summary = heading(
        model,
        &form,
        meaning,
        token.kind == TokenKind::Unary(UnaryOp::Next) && !has_bounds,
    );
    let describe = |id| model.environment().describe(item, id);
    let here = |id| match item.tree[id] {
        _ if item.tree.span(id).start() != token.span.start() => None,
        Expr::Big { .. } => {
            let expansion = code_block(model, &describe(id)?);
            Some(format!("\n\nHere it expands to:\n\n{expansion}"))
        }
        // Step by step, a deadline is longer than it is clear.
        Expr::Bounded { op, to, .. } if op.is_step() => {
            Some(format!("\n\nHere the bound is {}.", describe(to)?))
        }
        Expr::Bounded { from, to, .. } => Some(format!(
            "\n\nHere the bounds are {} and {}.",
            describe(from)?,
            describe(to)?
        )),
        _ => None,
    };
    summary.extend(item.tree.ids().find_map(here));
    Some(Hover::new(token.span.at(placed.start), summary))
}

/// For one of the letters of a word such as `GFa`.
fn of_glued(model: &Model, offset: usize) -> Option<Hover> {
    let span = offset..offset + 1;
    let letter = model.document.text().get(span.clone())?;
    let kind = Lexer::new(letter, &Language::Ltlf.into(), Block::Top)
        .next()?
        .kind;
    let meaning = operators::of(kind, model.reading.next)?;
    Some(Hover::new(
        span,
        heading(model, &form(kind, letter), meaning, letter == "X"),
    ))
}

/// The operator with its operands.
fn form(kind: TokenKind, written: &str) -> String {
    match kind {
        TokenKind::Quantifier(_) => format!("{written} a, b: …"),
        TokenKind::Unary(UnaryOp::Not | UnaryOp::Negate) if !is_word(written, Language::Tlsf) => {
            format!("{written}a")
        }
        TokenKind::Unary(_) => format!("{written} a"),
        TokenKind::Binary(_) => format!("a {written} b"),
        TokenKind::Big(_) => format!("{written}[…] a"),
        TokenKind::OpenBar | TokenKind::CloseBar => "|a|".to_owned(),
        _ => written.to_owned(),
    }
}

fn heading(model: &Model, form: &str, meaning: operators::Meaning, is_plain_next: bool) -> String {
    let meaning = meaning.under(&model.reading);
    let doubt = match is_plain_next && model.reading.next_is_open {
        true => {
            "\n\nSome tools read a plain `X` as strong. `// @next weak` or `// @next strong` says which is meant."
        }
        false => "",
    };
    format!(
        "**`{form}`**: {}\n\n{}{doubt}",
        meaning.name,
        meaning.explanation()
    )
}

fn code_block(model: &Model, code: &str) -> String {
    let language = match model.document.language() {
        Language::Tlsf => "tlsf",
        Language::Ltlf => "ltlf",
    };
    markdown::code_block(language, code)
}

/// As much of `lines` as fits in a hover.
fn shortened<'a>(mut lines: impl Iterator<Item = &'a str>) -> String {
    let cut = |line: &str| match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{} …", &line[..end]),
        None => line.to_owned(),
    };
    let mut kept: Vec<String> = lines.by_ref().take(MOST_LINES).map(cut).collect();
    kept.extend(lines.next().map(|_| "…".to_owned()));
    kept.join("\n")
}
