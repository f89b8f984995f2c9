//! Proposals outside comments, by the section that the cursor is in.

use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, Proposer, snippets};
use crate::editing::names::NameKind;
use crate::editing::structure::{Prefix, sections};
use crate::editing::{operators, vocabulary};
use crate::names::symbols::Builtin;
use crate::options::{Language, Next};
use crate::rewrite::starts_line;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Block, TokenKind};

// The operators that are words, by whether they start an operand or follow one.
const PREFIX: [&str; 10] = ["G", "F", "X", "X[!]", "true", "false", "Y", "Z", "O", "H"];
const INFIX: [&str; 5] = ["U", "W", "R", "S", "T"];
const QUANTIFIERS: [&str; 2] = ["\\forall", "\\exists"];
const LTLF_PREFIX: [&str; 1] = ["last"];
const LTLF_INFIX: [&str; 2] = ["M", "xor"];
const TLSF_PREFIX: [&str; 5] = ["SIZEOF", "SIZE", "MIN", "MAX", "COUNT"];
const TLSF_INFIX: [&str; 1] = ["IN"];

impl Proposer<'_> {
    pub(super) fn in_code(&mut self) {
        let (document, start) = (&self.names.model.document, self.found.span.start);
        let Some(prefix) = Prefix::before(document, start) else {
            return;
        };
        let starts_line = starts_line(self.before, start);
        let is_first = prefix.last.is_none();
        let has_equals = || {
            let mut so_far = prefix
                .placed
                .item
                .code()
                .take_while(|token| prefix.placed.start + token.span.end() <= start);
            so_far.any(|token| token.kind == TokenKind::Equals)
        };
        match prefix.placed.item.block {
            _ if self.word().starts_with('@') && starts_line => {}
            Block::Top
                if self.before[..start].ends_with('\\') && self.language() == Language::Ltlf =>
            {
                self.found.span.start -= 1;
                return self.offer_words(&QUANTIFIERS, "");
            }
            Block::Top if self.language() == Language::Ltlf => {
                self.skip_glued_operators();
                self.in_formula(&prefix, starts_line && self.found.span.start == start);
            }
            block if block.is_container() => self.offer_sections(block),
            Block::Info => self.in_info(&prefix, starts_line),
            Block::Inputs | Block::Outputs if !is_first && !prefix.is_in_square_brackets() => {
                let in_names =
                    !prefix.open.is_empty() && prefix.open[0].kind == TokenKind::OpenBrace;
                let is_number = |kind| matches!(kind, NameKind::Parameter | NameKind::Constant);
                let has_colon = prefix
                    .placed
                    .item
                    .code()
                    .any(|t| t.kind == TokenKind::Colon);
                self.offer_names(|_, kind| {
                    has_colon
                        && if in_names {
                            kind == NameKind::Variant
                        } else {
                            is_number(kind)
                        }
                });
            }
            Block::Inputs | Block::Outputs if prefix.open.is_empty() => {
                self.offer_names(|_, kind| kind == NameKind::Enumeration && is_first);
            }
            Block::Definitions if is_first => {
                self.offer_words(&["enum"], "");
                self.found
                    .items
                    .extend(snippets::DEFINITIONS.map(snippets::completion));
            }
            Block::Parameters | Block::Definitions if !has_equals() => {}
            block if block.entry().is_some() => self.in_formula(&prefix, starts_line),
            _ => {}
        }
        if starts_line && (prefix.open.is_empty() || self.word().starts_with('@')) {
            self.offer_directives("// ");
        }
        if document.text().trim() == self.word() {
            self.found
                .items
                .push(snippets::completion(snippets::specification(
                    self.language(),
                )));
        }
    }

    fn in_formula(&mut self, prefix: &Prefix, starts_line: bool) {
        let block = prefix.placed.item.block;
        let is_tlsf = self.language() == Language::Tlsf;
        let follows_operand =
            !starts_line && prefix.last.is_some_and(|last| last.kind.ends_operand());
        if follows_operand {
            self.offer_words(&INFIX, "a ");
            self.offer_words(if is_tlsf { &TLSF_INFIX } else { &LTLF_INFIX }, "a ");
        }
        self.offer_variables(prefix);
        self.offer_names(|_, kind| {
            kind != NameKind::Enumeration && !(kind.is_signal() && block == Block::Parameters)
        });
        if follows_operand {
            return;
        }
        if is_tlsf {
            self.offer_words(&TLSF_PREFIX, "");
        }
        if block == Block::Parameters || prefix.is_in_square_brackets() {
            return;
        }
        self.offer_words(&PREFIX, "");
        match block {
            Block::Top => self.offer_words(&LTLF_PREFIX, ""),
            Block::Definitions => self.offer_words(&["otherwise"], ""),
            _ => {}
        }
        self.offer_builtins();
        let big_operators = snippets::BIG_OPERATORS.into_iter().filter(|_| is_tlsf);
        self.found.items.extend(
            snippets::PATTERNS
                .into_iter()
                .chain(big_operators)
                .map(snippets::completion),
        );
    }

    /// After `@possible` or `@ensures`.
    pub(super) fn in_claim(&mut self) {
        self.offer_names(|_, kind| kind != NameKind::Enumeration);
        self.offer_words(&PREFIX, "");
        self.offer_words(&INFIX, "a ");
        self.offer_builtins();
    }

    fn offer_builtins(&mut self) {
        let model = self.names.model;
        for (word, builtin) in Builtin::ALL
            .into_iter()
            .filter(|(word, _)| model.is_builtin(word))
        {
            let meaning = operators::builtin(builtin).under(&model.reading);
            self.found.items.push(Completion {
                detail: Some(meaning.name.to_owned()),
                description: Some(meaning.explanation()),
                snippet: Some(format!("{word}($1)")),
                ..Completion::new(word, CompletionKind::Operator)
            });
        }
    }

    /// The variables that are bound at the cursor.
    fn offer_variables(&mut self, prefix: &Prefix) {
        let (item, offset) = (
            &prefix.placed.item,
            self.found.span.start - prefix.placed.start,
        );
        // The scope of a variable ends with its item, and the cursor may be past that.
        let reaches = |end: usize| offset <= end || item.is_broken || end == item.text.len();
        let visible = item
            .scopes
            .binders
            .iter()
            .filter(|binder| binder.scope.start() <= offset && reaches(binder.scope.end()));
        let mut variables: Vec<&str> = visible.map(|binder| item.text(binder.name)).collect();
        // A broken entry has no tree to tell its variables, so they are the unknown names in its ranges.
        let mut ranges = 0usize;
        for token in item
            .code()
            .take_while(|token| item.is_broken && token.span.end() <= offset)
        {
            let word = item.text(token.span);
            match token.kind {
                TokenKind::OpenBounds => ranges += 1,
                TokenKind::CloseBounds => ranges = ranges.saturating_sub(1),
                TokenKind::Name if ranges > 0 && self.names.model.symbols.get(word).is_none() => {
                    variables.push(word)
                }
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        let variables = variables
            .into_iter()
            .filter(|name| seen.insert(*name))
            .take(super::MOST_NAMES);
        self.found
            .items
            .extend(variables.map(|name| Completion::name(name, NameKind::Variable)));
    }

    /// Offers operators, which the lexer knows as such after `lead`.
    fn offer_words(&mut self, words: &[&str], lead: &str) {
        let (model, dialect) = (self.names.model, self.language().into());
        for &word in words
            .iter()
            .filter(|word| model.symbols.get(word).is_none())
        {
            let sample = format!("{lead}{word} a");
            let block = if word == "enum" {
                Block::Definitions
            } else {
                Block::Guarantee
            };
            let token =
                Lexer::new(&sample, &dialect, block).find(|token| token.span.start() == lead.len());
            let next = if word.contains('!') {
                Next::Strong
            } else {
                self.names.model.reading.next
            };
            let meaning = token
                .and_then(|token| Some(operators::of(token.kind, next)?.under(&model.reading)));
            self.found.items.push(Completion {
                detail: meaning.map(|meaning| meaning.name.to_owned()),
                description: meaning.map(operators::Meaning::explanation),
                ..Completion::new(word, CompletionKind::Operator)
            });
        }
    }

    fn offer_sections(&mut self, parent: Block) {
        let present = sections(&self.names.model.document);
        let is_elsewhere = |block| {
            present
                .iter()
                .any(|other| other.block == block && other.keyword.start != self.found.span.start)
        };
        let fits = |&(word, block): &(&str, Block)| {
            block.parent() == parent
                && block.keyword() == Some(word)
                && !(parent == Block::Top && is_elsewhere(block))
        };
        let has_brace = self.names.model.document.text()[self.cursor.offset..]
            .trim_start()
            .starts_with('{');
        let section = |(word, block)| Completion {
            snippet: (!has_brace).then(|| format!("{word} {{\n\t$0\n}}")),
            ..Completion::keyword(word, vocabulary::section(block).unwrap_or_default())
        };
        let sections: Vec<_> = Block::KEYWORDS
            .into_iter()
            .filter(fits)
            .map(section)
            .collect();
        self.found.items.extend(sections);
    }

    fn in_info(&mut self, prefix: &Prefix, starts_line: bool) {
        let item = &prefix.placed.item;
        let awaits_value = prefix
            .last
            .is_some_and(|last| matches!(last.kind, TokenKind::Colon | TokenKind::Comma));
        let values = match item.code().next().map(|key| item.text(key.span)) {
            _ if starts_line || !awaits_value => {
                let key = |(word, meaning)| Completion {
                    text: Some(format!("{word}: ")),
                    ..Completion::keyword(word, meaning)
                };
                return self.found.items.extend(vocabulary::INFO_KEYS.map(key));
            }
            Some("SEMANTICS") => &vocabulary::SEMANTICS[..],
            Some("TARGET") => &vocabulary::SEMANTICS[..2],
            _ => &[],
        };
        self.found.items.extend(
            values
                .iter()
                .map(|(word, meaning)| Completion::keyword(word, meaning)),
        );
    }
}
