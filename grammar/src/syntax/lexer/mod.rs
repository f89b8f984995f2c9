//! Splits the text of one item into tokens. It never fails: what it cannot read is a token too.

mod ltlf;
mod optional;
mod tlsf;

pub(crate) use ltlf::is_reserved as is_reserved_in_ltlf;
pub(crate) use optional::is_optional;
pub(crate) use tlsf::is_reserved as is_reserved_in_tlsf;

use super::{Block, Span, Token, TokenKind};
use crate::lines::{LINE_ENDS, line_end};
use crate::options::Language;

/// Everything outside the text that decides how it is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) language: Language,
    /// Declared names that would otherwise be operators, such as `N` or `H`. Sorted.
    pub(crate) shadowing: Vec<String>,
}

impl Dialect {
    fn shadows(&self, word: &str) -> bool {
        let found = self
            .shadowing
            .binary_search_by(|name| name.as_str().cmp(word));
        found.is_ok()
    }
}

impl From<Language> for Dialect {
    fn from(language: Language) -> Dialect {
        let shadowing = Vec::new();
        Dialect {
            language,
            shadowing,
        }
    }
}

pub(crate) struct Lexer<'a> {
    /// From the start of the item to the end of the file.
    text: &'a str,
    dialect: &'a Dialect,
    block: Block,
    offset: usize,
    /// The last token that was no comment.
    previous: Option<TokenKind>,
    on_new_line: bool,
    /// What closes each `[` that is open.
    square_closers: Vec<TokenKind>,
    open_bars: usize,
    in_enumeration: bool,
    /// Up to here, each letter is an operator of its own, as in `GF`.
    letters_end: usize,
    after_equals: bool,
    /// The optional words that this item has used as names.
    bound_words: Vec<&'static str>,
    /// It only looks one token ahead for another lexer.
    is_probing: bool,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, dialect: &'a Dialect, block: Block) -> Self {
        Lexer {
            text,
            dialect,
            block,
            offset: 0,
            previous: None,
            on_new_line: false,
            square_closers: Vec::new(),
            open_bars: 0,
            in_enumeration: false,
            letters_end: 0,
            after_equals: false,
            bound_words: Vec::new(),
            is_probing: false,
        }
    }

    /// The next character that is in no comment and no white space.
    pub(crate) fn peek(&self) -> Option<char> {
        self.first_after(0)
    }

    fn first_after(&self, length: usize) -> Option<char> {
        let mut rest = &self.text[self.offset + length..];
        loop {
            rest = rest.trim_start_matches(is_space);
            match self.comment(rest) {
                Some((_, length)) => rest = &rest[length..],
                None => return rest.chars().next(),
            }
        }
    }

    fn after_operand(&self) -> bool {
        self.previous.is_some_and(TokenKind::ends_operand)
    }

    fn comment(&self, rest: &str) -> Option<(TokenKind, usize)> {
        let tlsf = self.dialect.language == Language::Tlsf;
        match rest.as_bytes() {
            [b'/', b'/', ..] => Some((TokenKind::LineComment, line_end(rest, 0))),
            [b'#', ..] if !tlsf => Some((TokenKind::LineComment, line_end(rest, 0))),
            [b'/', b'*', ..] => Some(block_comment(rest.as_bytes(), tlsf)),
            _ => None,
        }
    }

    /// The tokens that both languages spell alike.
    fn common(&mut self, rest: &str, first: char) -> (TokenKind, usize) {
        use TokenKind::*;
        let kind = match first {
            '"' | '“' | '”' | '„' => return quoted(rest, self.dialect.language),
            '.' if rest.starts_with("..") => return (DotDot, 2),
            '0'..='9' => return (Number, length_while(rest, |c| c.is_ascii_digit())),
            '(' => OpenParen,
            ')' => CloseParen,
            '[' if matches!(self.previous, Some(Unary(_) | Big(_))) => {
                self.square_closers.push(CloseBounds);
                OpenBounds
            }
            '[' => {
                self.square_closers.push(CloseIndex);
                OpenIndex
            }
            ']' => self.square_closers.pop().unwrap_or(CloseIndex),
            ',' => Comma,
            ':' => Colon,
            ';' => Semicolon,
            _ => Invalid,
        };
        (kind, first.len_utf8())
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let text = self.text;
        let start = self.offset + length_while(&text[self.offset..], is_space);
        self.on_new_line |= text[self.offset..start].contains(LINE_ENDS);
        self.offset = start;
        let rest = &text[start..];
        let first = rest.chars().next()?;
        let (kind, length) = match (self.comment(rest), self.dialect.language) {
            (Some(comment), _) => comment,
            (None, Language::Tlsf) => self.tlsf_token(rest, first),
            (None, Language::Ltlf) => self.ltlf_token(rest, first),
        };
        self.offset += length;
        let token = Token {
            kind,
            span: Span::new(start, self.offset),
            on_new_line: self.on_new_line,
        };
        if kind.is_comment() {
            self.on_new_line |= rest[..length].contains(LINE_ENDS);
        } else {
            self.previous = Some(kind);
            self.after_equals |= kind == TokenKind::Equals;
            self.on_new_line = false;
        }
        Some(token)
    }
}

/// White space, and the invisible characters that come along with pasted text.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

/// Whether a word of either language may start with `c`.
fn starts_word(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && c != 'Ⓧ')
}

/// Whether `text` is one unquoted word of `language`, reserved or not.
pub(crate) fn is_word(text: &str, language: Language) -> bool {
    let length = match language {
        Language::Tlsf => tlsf::word_length(text),
        Language::Ltlf => ltlf::word_length(text),
    };
    length > 0 && length == text.len()
}

fn length_while(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// The first of `spellings` that `rest` starts with.
fn symbol(rest: &str, spellings: &[(&str, TokenKind)]) -> Option<(TokenKind, usize)> {
    let first = rest.as_bytes()[0];
    let mut candidates = spellings.iter().filter(|(s, _)| s.as_bytes()[0] == first);
    let (spelling, kind) = candidates.find(|(s, _)| rest.starts_with(s))?;
    Some((*kind, spelling.len()))
}

fn block_comment(bytes: &[u8], nests: bool) -> (TokenKind, usize) {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match bytes[at..] {
            [] => return (TokenKind::UnclosedComment, at),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [b'/', b'*', ..] if nests => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    (TokenKind::BlockComment, at)
}

/// The string at the start of `rest`. Only in TLSF may it run over lines.
pub(super) fn quoted(rest: &str, language: Language) -> (TokenKind, usize) {
    let curly = !rest.starts_with('"');
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        if language == Language::Ltlf && LINE_ENDS.contains(&c) {
            return (TokenKind::UnclosedQuote, at);
        }
        if !escaped && (c == '"' || (curly && matches!(c, '”' | '“'))) {
            return (TokenKind::Quoted, at + c.len_utf8());
        }
        escaped = !escaped && c == '\\';
    }
    (TokenKind::UnclosedQuote, rest.len())
}

/// The contents of a closed string.
pub(crate) fn unquote(quoted: &str) -> String {
    let mut inner = quoted.chars();
    inner.next();
    inner.next_back();
    let mut contents = String::new();
    while let Some(c) = inner.next() {
        contents.extend(if c == '\\' { inner.next() } else { Some(c) });
    }
    contents
}
