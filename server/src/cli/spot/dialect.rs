//! Spot's formula syntax, put into ours token by token.
//!
//! The grammars and the precedences are the same, so our parser still finds every mistake. What
//! differs is where a word ends, which words are names, and a few spellings.

use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashSet;

use crate::cli::input::Rewritten;

/// A proposition of a formula.
pub(super) struct Name {
    /// As Spot knows it.
    pub(super) spelt: String,
    /// For `coin[0]` without quotes, which Spot would refuse: `coin`.
    pub(super) bus: Option<String>,
}

pub(super) struct Translation {
    pub(super) rewritten: Rewritten,
    /// Those that no quantifier binds, in order of appearance.
    pub(super) names: Vec<Name>,
}

/// Spot's spellings that we lack, and those of ours that contain one.
const SYMBOLS: [(&str, &str); 8] = [
    ("()", "X"),
    ("+", "|"),
    ("*", "&"),
    ("∪", "|"),
    ("∩", "&"),
    ("[]", "G"),
    ("\\/", "|"),
    ("/\\", "&"),
];

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is well formed")
}

static QUOTED: LazyLock<Regex> = LazyLock::new(|| pattern(r#"^"(?:\\.|[^"\\])*""#));
static INDEX: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\[\d+\]"));
static SYMBOL: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(?s:<--?>|<=>|--?>|=>|&&|\|\||<>|\d+|(?:#|//)[^\r\n]*[\r\n]?|.)"));
static QUANTIFIER: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:\\forall\b|\\exists\b|∀|∃)"));
static BOUNDS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s*\[[^\]]+\]"));
static RANGE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^\s*\[\s*(\d+)\s*(?:\.\.|:|,|to)\s*(?:(\d+)|\$|inf)?\s*(!?)\]$"));

/// `name` as a name of ours, whatever it is.
pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\""))
}

/// The contents of `text` if it is in quotes, and otherwise `text`.
pub(super) fn unquoted(text: &str) -> String {
    let Some(inner) = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    else {
        return text.to_owned();
    };
    let mut characters = inner.chars();
    let next = || {
        characters.next().and_then(|c| {
            if c == '\\' {
                characters.next()
            } else {
                Some(c)
            }
        })
    };
    std::iter::from_fn(next).collect()
}

/// The name of the signal that our reader makes of a proposition: `coin[0]` is `coin_0`.
pub(super) fn canonical(name: &str) -> String {
    let parts = name
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['));
    let bit = parts.and_then(|(bus, index)| Some(format!("{bus}_{}", index.parse::<u32>().ok()?)));
    bit.unwrap_or_else(|| name.to_owned())
}

/// `None` if the text has a directive, which shows that it is in our own syntax.
pub(super) fn translate(text: &str) -> Option<Translation> {
    let mut translator = Translator::default();
    let (mut ours, mut pieces, mut at) = (String::new(), Vec::new(), 0);
    while let Some(start) = next_token(text, at) {
        let (length, token) = translator.token(&text[start..]);
        if token.starts_with(['#', '/']) && token.contains('@') {
            return None;
        }
        at = start + length;
        pieces.push((ours.len()..ours.len() + token.len(), start..at));
        ours += &token;
        ours.push(' ');
    }
    Some(Translation {
        rewritten: Rewritten { text: ours, pieces },
        names: translator.names,
    })
}

/// Where the next token starts, after white space and closed comments.
fn next_token(text: &str, at: usize) -> Option<usize> {
    let mut rest = text[at..].trim_start();
    while let Some((_, after)) = rest.strip_prefix("/*").and_then(|r| r.split_once("*/")) {
        rest = after.trim_start();
    }
    (!rest.is_empty()).then_some(text.len() - rest.len())
}

fn word_at(rest: &str) -> &str {
    let goes_on = |c: char| c.is_alphanumeric() || "_.'@".contains(c);
    match rest.starts_with(|c: char| c.is_alphabetic() && c != 'Ⓧ' || "_.".contains(c)) {
        true => &rest[..rest.find(|c| !goes_on(c)).unwrap_or(rest.len())],
        false => "",
    }
}

fn is_binary(word: &str) -> bool {
    word == "xor" || word.starts_with(['U', 'R', 'V', 'W', 'M'])
}

#[derive(Default)]
struct Translator {
    /// Whether an operand has just ended, so that a binary operator is due.
    follows_operand: bool,
    /// Whether the names that come are those of a quantifier.
    is_binding: bool,
    seen: FxHashSet<String>,
    names: Vec<Name>,
}

impl Translator {
    /// The length of the token at the start of `rest`, and its translation.
    fn token(&mut self, rest: &str) -> (usize, String) {
        let follows_operand = std::mem::take(&mut self.follows_operand);
        if let Some(found) = QUOTED.find(rest) {
            return self.name(rest, found.end(), unquoted(found.as_str()), None);
        } else if let Some(found) = QUANTIFIER.find(rest) {
            self.is_binding = true;
            return (found.end(), found.as_str().to_owned());
        }
        let word = word_at(rest);
        let lower = word.to_ascii_lowercase();
        match word.as_bytes() {
            [] => self.symbol(rest, follows_operand),
            b"xor" => (3, "xor".to_owned()),
            _ if lower == "true" || lower == "false" => {
                self.follows_operand = true;
                (word.len(), lower)
            }
            [b'F' | b'G' | b'X', after @ ..]
                if !after.first().is_some_and(u8::is_ascii_digit)
                    && !lower.starts_with("false") =>
            {
                unary(rest)
            }
            _ if follows_operand && is_binary(word) => (1, word[..1].to_owned()),
            // Spot would refuse a name that an operand follows, so these can keep our meaning there.
            b"N" | b"WX" | b"wX" if starts_operand(&rest[word.len()..]) => {
                (word.len(), "WX".into())
            }
            _ => {
                let index = INDEX.find(&rest[word.len()..]);
                let length = word.len() + index.map_or(0, |index| index.end());
                let bus = index.map(|_| word.to_owned());
                self.name(rest, length, rest[..length].to_owned(), bus)
            }
        }
    }

    /// A name that takes `length` bytes of `rest`, with any suffix that gives its value.
    fn name(
        &mut self,
        rest: &str,
        length: usize,
        spelt: String,
        bus: Option<String>,
    ) -> (usize, String) {
        self.follows_operand = true;
        let name = quoted(&spelt);
        if self.seen.insert(canonical(&spelt)) && !self.is_binding {
            self.names.push(Name { spelt, bus });
        }
        let suffixes = [("=1", ""), ("=0", "!"), ("\u{304}", "!"), ("\u{305}", "!")];
        match suffixes
            .iter()
            .find(|(suffix, _)| rest[length..].starts_with(suffix))
        {
            Some((suffix, sign)) => (length + suffix.len(), format!("{sign}{name}")),
            None => (length, name),
        }
    }

    fn symbol(&mut self, rest: &str, follows_operand: bool) -> (usize, String) {
        if let Some((spots, ours)) = SYMBOLS.iter().find(|(spots, _)| rest.starts_with(spots)) {
            return (spots.len(), (*ours).to_owned());
        }
        let symbol = SYMBOL.find(rest).map_or(rest, |found| found.as_str());
        self.is_binding &= symbol == ",";
        self.follows_operand = matches!(symbol, ")" | "0" | "1" | "⊤" | "⊥")
            || follows_operand && symbol.starts_with(['#', '/']);
        (symbol.len(), symbol.to_owned())
    }
}

fn starts_operand(rest: &str) -> bool {
    let (rest, word) = (rest.trim_start(), word_at(rest.trim_start()));
    rest.starts_with(['(', '!', '~', '"', '0', '1']) || !word.is_empty() && !is_binary(word)
}

/// The `F`, `G` or `X` at the start of `rest`, with any bounds.
fn unary(rest: &str) -> (usize, String) {
    let (operator, after) = rest.split_at(1);
    let bounds = BOUNDS.find(after).map_or("", |found| found.as_str());
    let range = RANGE.captures(bounds).filter(|_| operator != "X");
    let text = match range
        .as_ref()
        .map(|range| (&range[1], range.get(2), &range[3]))
    {
        None => format!("{operator}{}", bounds.trim_start()),
        Some((from, None, strong)) => format!("X[{from}{strong}] {operator}"),
        Some((from, Some(to), strong)) => {
            // Spot puts the bounds in order.
            let mut ends = [from, to.as_str()];
            ends.sort_by_key(|end| end.parse::<u64>().unwrap_or(u64::MAX));
            format!("{operator}[{}..{}{strong}]", ends[0], ends[1])
        }
    };
    (1 + bounds.len(), text)
}
