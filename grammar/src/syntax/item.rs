//! The unit of parsing: a declaration, a definition, a formula, or either end of a section.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering};

use super::directive::{self, Directive};
use super::lexer::Dialect;
use super::operator::UnaryOp;
use super::scope::{self, Scopes};
use super::segment::{Segment, Shape};
use super::tree::{Content, Expr, Tree};
use super::{Block, Span, Token, TokenKind, errors, parser, precedence};
use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::limits::DIAGNOSTICS_PER_CODE;
use crate::options::Language;

/// Names one parse of one item. What is cached under it stays valid, since items never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ItemId(u64);

impl ItemId {
    fn fresh() -> ItemId {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        ItemId(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// All its spans, those in its diagnostics too, count from the start of its own text.
#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) id: ItemId,
    /// From the end of the item before it to its own last token.
    pub(crate) text: Box<str>,
    /// The section that it stands in. A header stands outside its section, a footer inside.
    pub(crate) block: Block,
    pub(crate) shape: Shape,
    /// Comments included.
    pub(crate) tokens: Vec<Token>,
    pub(crate) content: Content,
    pub(crate) tree: Tree,
    pub(crate) scopes: Scopes,
    pub(crate) directives: Vec<Directive>,
    /// What can be said from its own text.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Its tree is incomplete.
    pub(crate) is_broken: bool,
    /// It writes `X[!]` or the like, as the dialects do whose plain `X` is weak.
    pub(crate) spells_strong_next: bool,
    /// It writes `N` or the like, as the dialects do whose plain `X` is strong.
    pub(crate) spells_weak_next: bool,
}

impl Item {
    pub(crate) fn parse(text: &str, segment: Segment, dialect: &Dialect, block: Block) -> Item {
        let language = dialect.language;
        let mut item = Item {
            id: ItemId::fresh(),
            text: text.into(),
            block,
            shape: segment.shape,
            tokens: segment.tokens,
            content: Content::Nothing,
            tree: Tree::default(),
            scopes: Scopes::default(),
            directives: Vec::new(),
            diagnostics: Vec::new(),
            is_broken: false,
            spells_strong_next: false,
            spells_weak_next: false,
        };
        item.read_comments(language);
        let tokens = std::mem::take(&mut item.tokens);
        let code = code_of(&tokens);
        match (item.shape, &code[..]) {
            (_, []) => {}
            (Shape::Header, [word, brace @ ..]) => item.read_header(*word, !brace.is_empty()),
            (Shape::Footer, [brace]) if block == Block::Top => {
                let fix = Fix::new("Remove `}`", [TextEdit::replace(brace.span, "")]);
                let error = Diagnostic::new(Code::Syntax, brace.span, "this `}` closes no section");
                item.diagnostics.push(error.with_fixes([fix]));
            }
            (Shape::Footer, _) => item.content = Content::Footer,
            _ if language == Language::Ltlf || block.entry().is_some() => {
                item.read_entry(&code, dialect)
            }
            (_, [first, ..]) => item.reject_stray_text(*first),
        }
        item.tokens = tokens;
        item
    }

    /// The section that the next item stands in.
    pub(crate) fn next_block(&self) -> Block {
        match self.content {
            Content::Header(block) => block,
            Content::Footer => self.block.parent(),
            _ => self.block,
        }
    }

    /// Whether it is an entry of a section or an `.ltlf` formula, even one that did not parse.
    pub(crate) fn is_entry(&self) -> bool {
        matches!(self.shape, Shape::Entry | Shape::UnterminatedEntry)
            && (self.is_broken || self.content != Content::Nothing)
    }

    /// Whether it ends in a comment or a string that has swallowed the rest of the file.
    pub(crate) fn has_unclosed_token(&self) -> bool {
        let last = self.tokens.last().map(|token| token.kind);
        matches!(
            last,
            Some(TokenKind::UnclosedComment | TokenKind::UnclosedQuote)
        )
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The tokens that are not comments.
    pub(crate) fn code(&self) -> impl DoubleEndedIterator<Item = Token> + '_ {
        self.tokens
            .iter()
            .copied()
            .filter(|token| !token.kind.is_comment())
    }

    /// From its first token to its last, without the comments before it and its `;`.
    pub(crate) fn span(&self) -> Span {
        let mut code = self
            .code()
            .filter(|token| token.kind != TokenKind::Semicolon);
        let end = Span::new(self.text.len(), self.text.len());
        let first = code.next().map_or(end, |token| token.span);
        first.to(code.next_back().map_or(first, |token| token.span))
    }

    fn read_comments(&mut self, language: Language) {
        for &comment in self.tokens.iter().filter(|token| token.kind.is_comment()) {
            if comment.kind == TokenKind::UnclosedComment {
                let opener = comment.span.start()..comment.span.start() + "/*".len();
                let message = "this comment is never closed; expected `*/`";
                self.diagnostics
                    .push(Diagnostic::new(Code::Syntax, opener, message));
            }
            match directive::read(&self.text, comment, language) {
                Some(Ok(directive)) => self.directives.push(directive),
                Some(Err(mistake)) => {
                    let recent = self.diagnostics.iter().rev().take(DIAGNOSTICS_PER_CODE);
                    if recent.filter(|d| d.code == mistake.code).count() < DIAGNOSTICS_PER_CODE {
                        self.diagnostics.push(mistake);
                    }
                }
                None => {}
            }
        }
    }

    fn read_entry(&mut self, code: &[Token], dialect: &Dialect) {
        let (content, mut tree, errors) = parser::parse(&self.text, code, dialect, self.block);
        if self.block != Block::Info {
            self.scopes = scope::resolve(&self.text, code, &content, &mut tree);
        }
        self.is_broken = !errors.is_empty();
        self.diagnostics.extend(errors);
        if !self.is_broken {
            self.diagnostics
                .extend(precedence::check(&self.text, &tree, dialect.language));
            if let (Shape::UnterminatedEntry, Some(&last)) = (self.shape, code.last()) {
                self.diagnostics
                    .push(errors::missing_semicolon(last, self.block));
            }
        }
        for id in tree.ids() {
            match tree[id] {
                Expr::Unary(UnaryOp::StrongNext, _) | Expr::Bounded { strong: true, .. } => {
                    self.spells_strong_next = true;
                }
                Expr::Unary(UnaryOp::WeakNext, _) => self.spells_weak_next = true,
                _ => {}
            }
        }
        tree.shrink_to_fit();
        (self.content, self.tree) = (content, tree);
    }

    fn read_header(&mut self, word: Token, has_brace: bool) {
        let written = self.text(word.span);
        let error = |message: String| Diagnostic::new(Code::Syntax, word.span, message);
        let (opened, mistake) = match Block::from_keyword(written) {
            None => {
                let meant = closest(written, self.keywords_here());
                let unknown = match self.block {
                    Block::Global => Block::UnknownInGlobal,
                    Block::Main => Block::UnknownInMain,
                    _ => Block::UnknownInTop,
                };
                let mistake = match meant {
                    Some(_) => error(format!("{} is not a section", quote(written))),
                    None => error(format!(
                        "{} is not a section; {}",
                        quote(written),
                        self.expectation()
                    )),
                };
                let opened = meant.and_then(Block::from_keyword).unwrap_or(unknown);
                (opened, Some(mistake.with_suggestion(meant)))
            }
            Some(opened) if !has_brace => {
                let fix = Fix::new("Add `{`", [TextEdit::insert(word.span.end(), " {")]);
                (
                    opened,
                    Some(error(format!("expected `{{` after {written}")).with_fixes([fix])),
                )
            }
            Some(opened) if opened.parent() == self.block => (opened, None),
            Some(opened)
                if opened.parent() == Block::Top
                    || opened.parent() == self.block.parent() && !self.block.is_container() =>
            {
                let open = self.block.keyword().unwrap_or("the section");
                let fix = Fix::new("Add `}`", [TextEdit::insert(0, " }")]);
                (
                    opened,
                    Some(
                        error(format!("expected `}}` to close {open} before {written}"))
                            .with_fixes([fix]),
                    ),
                )
            }
            Some(opened) => {
                let parent = opened.parent().keyword().unwrap_or_default();
                (
                    opened,
                    Some(error(format!(
                        "{written} belongs inside `{parent} {{ … }}`"
                    ))),
                )
            }
        };
        self.content = Content::Header(opened);
        self.diagnostics.extend(mistake);
    }

    fn reject_stray_text(&mut self, first: Token) {
        self.is_broken = true;
        // The header of an unknown section already has the error.
        if self.block.is_container() {
            let message = format!(
                "unexpected {}; {}",
                quote(self.text(first.span)),
                self.expectation()
            );
            self.diagnostics
                .push(Diagnostic::new(Code::Syntax, first.span, message));
        }
    }

    fn keywords_here(&self) -> impl Iterator<Item = &'static str> {
        let here = Block::KEYWORDS
            .into_iter()
            .filter(|(_, block)| block.parent() == self.block);
        here.map(|(keyword, _)| keyword)
    }

    fn expectation(&self) -> String {
        let is_usual =
            |word: &&str| Block::from_keyword(word).and_then(Block::keyword) == Some(word);
        let usual: Vec<&str> = self.keywords_here().filter(is_usual).collect();
        format!("expected one of {}", usual.join(", "))
    }
}

/// `tokens` without comments and the final `;`. Most items have comments only at their start.
fn code_of(tokens: &[Token]) -> Cow<'_, [Token]> {
    let start = tokens.iter().take_while(|t| t.kind.is_comment()).count();
    let code = match &tokens[start..] {
        [code @ .., last] if last.kind == TokenKind::Semicolon => code,
        code => code,
    };
    match code.iter().any(|token| token.kind.is_comment()) {
        true => code
            .iter()
            .copied()
            .filter(|t| !t.kind.is_comment())
            .collect(),
        false => code.into(),
    }
}
