//! From a place in the text to the signals named there.

use std::ops::Range;

use ltlf_problem::SignalId;

use super::Model;
use crate::diagnostic::Source;
use crate::names::glue;
use crate::options::Language;
use crate::syntax::lexer::unquote;
use crate::syntax::list::canonical_name;
use crate::syntax::{Placed, TokenKind};

impl Model {
    /// The name that touches `offset` and its signals, all the bits for a bus.
    pub(crate) fn signals_at(&self, offset: usize) -> Option<(Range<usize>, Vec<SignalId>)> {
        let entries = self.lists.all.iter().flat_map(|list| &list.entries);
        let mut entries = entries.zip(self.signals.selections.iter().flatten());
        let listed = entries.find(|(entry, _)| {
            let span = &entry.location.span;
            entry.location.source == Source::Specification
                && (span.start..=span.end).contains(&offset)
        });
        let listed = listed
            .map(|(entry, selection)| (entry.location.span.clone(), selection.signals.clone()));
        let in_code = |offset| self.signals_in_code(self.document.item_at(offset)?, offset);
        let found = listed
            .or_else(|| in_code(offset))
            .or_else(|| in_code(offset.checked_sub(1)?));
        found.filter(|(_, signals)| !signals.is_empty())
    }

    fn signals_in_code(
        &self,
        placed: &Placed,
        offset: usize,
    ) -> Option<(Range<usize>, Vec<SignalId>)> {
        let item = &placed.item;
        let token = item
            .code()
            .find(|token| token.span.at(placed.start).contains(&offset))?;
        let is_local = item
            .scopes
            .mentions
            .iter()
            .any(|mention| mention.span == token.span && mention.binder.is_some());
        let (mut span, word) = (token.span.at(placed.start), item.text(token.span));
        let name = match (token.kind, self.document.language()) {
            (TokenKind::Quoted, Language::Ltlf) => canonical_name(&unquote(word)).into_owned(),
            (TokenKind::Name, Language::Ltlf) => {
                let letters = glue::operators(word, |name| self.lists.meaning(name));
                span.start += letters;
                word[letters..].to_owned()
            }
            (TokenKind::Name, Language::Tlsf)
                if !is_local && item.block != crate::syntax::Block::Info =>
            {
                word.to_owned()
            }
            _ => return None,
        };
        let single = self
            .signals
            .id(&name)
            .filter(|_| !item.text[token.span.end()..].starts_with('['));
        let bits = self
            .signals
            .iter()
            .filter(|(_, signal)| signal.bus() == Some(&name))
            .map(|(id, _)| id);
        Some((span, single.map_or_else(|| bits.collect(), |id| vec![id])))
    }
}
