//! Proposals in directives and in the `.part` file.

use ltlf_problem::Role;
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, Proposer};
use crate::diagnostic::Code;
use crate::editing::names::NameKind;
use crate::editing::vocabulary;
use crate::lines::line_start;
use crate::options::Language;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::lexer::is_space;

const PART_KEYWORDS: [(&str, DirectiveKind); 3] = [
    (".inputs", DirectiveKind::Inputs),
    (".outputs", DirectiveKind::Outputs),
    (".unobservables", DirectiveKind::Unobservable),
];

impl Proposer<'_> {
    /// In the line comment that begins at `start`.
    pub(super) fn in_comment(&mut self, start: usize) {
        self.found.span.start = self.found.span.start.max(start);
        let lead = &self.before[start..self.found.span.start];
        let lead = lead.trim_start_matches(|c| is_space(c) || matches!(c, '/' | '#'));
        if lead.is_empty() && (self.word().is_empty() || self.word().starts_with('@')) {
            return self.offer_directives("");
        }
        let word = lead.split(|c| is_space(c) || c == ':' || c == '=').next();
        let kind = DirectiveKind::ALL
            .into_iter()
            .find(|kind| Some(kind.word()) == word);
        match kind.filter(|_| !has_remark(lead)) {
            None
            | Some(DirectiveKind::Finite | DirectiveKind::Infinite | DirectiveKind::Backup) => {}
            Some(DirectiveKind::Possible | DirectiveKind::Ensures) => self.in_claim(),
            Some(DirectiveKind::Allow) => {
                self.widen_word(|c| c.is_alphanumeric() || c == '-');
                let warnings = Code::ALL.iter().filter(|code| !code.is_error());
                self.found.items.extend(
                    warnings.map(|code| Completion::keyword(code.as_str(), code.summary())),
                );
            }
            Some(kind) => match kind.choices() {
                Some(words) => self.found.items.extend(
                    words.map(|word| Completion::keyword(word, vocabulary::directive(kind))),
                ),
                None => self.offer_signals(kind, start),
            },
        }
    }

    pub(super) fn in_part_file(&mut self) {
        let start = line_start(self.before, self.cursor.offset);
        let lead = self.before[start..self.found.span.start].trim_start_matches(is_space);
        if matches!(lead, "" | ".") {
            self.found.span.start -= lead.len();
            let keyword = |(word, kind)| Completion {
                text: Some(format!("{word}: ")),
                ..Completion::keyword(word, vocabulary::directive(kind))
            };
            self.found.items.extend(PART_KEYWORDS.map(keyword));
        } else if !has_remark(lead) {
            let lists = self.names.model.lists.all.iter();
            let mut lists = lists.filter(|list| list.location.source == self.cursor.source);
            if let Some(list) = lists.rfind(|list| list.location.span.start < self.cursor.offset) {
                self.offer_signals(list.kind.directive(), start);
            }
        }
    }

    /// Offers the directives of this language, each after `lead`.
    pub(super) fn offer_directives(&mut self, lead: &str) {
        let language = self.language();
        let fits = |kind: &DirectiveKind| {
            kind.objection(language).is_none()
                && (*kind, language) != (DirectiveKind::Finite, Language::Ltlf)
                && (*kind, language) != (DirectiveKind::Infinite, Language::Tlsf)
        };
        for kind in DirectiveKind::ALL.into_iter().filter(fits) {
            let text = format!("{lead}{}", kind.word());
            self.found.items.push(Completion {
                snippet: kind
                    .choices()
                    .map(|words| format!("{text} ${{1|{}|}}", words.join(","))),
                text: Some(text),
                description: Some(vocabulary::directive(kind).to_owned()),
                ..Completion::new(kind.word(), CompletionKind::Keyword)
            });
        }
    }

    /// Offers the signals that may join the list which begins at `start`.
    fn offer_signals(&mut self, list: DirectiveKind, start: usize) {
        let so_far = start..self.found.span.start;
        let is_listed = |source, offset| source == self.cursor.source && so_far.contains(&offset);
        let listed = self
            .names
            .all
            .iter()
            .filter(|name| is_listed(name.location.source, name.location.span.start));
        let listed: FxHashSet<_> = listed
            .map(|name| (name.name.to_string(), name.index))
            .collect();
        // In `.ltlf`, it is the list that gives the role.
        let is_settled = self.language() == Language::Tlsf;
        self.offer_names(|name, kind| {
            let is_output = kind == NameKind::Signal(Role::Output);
            let fits = !is_settled || is_output == (list == DirectiveKind::Outputs);
            kind.is_signal() && fits && !listed.contains(&(name.name.to_string(), name.index))
        });
    }
}

fn has_remark(list: &str) -> bool {
    list.contains("//") || list.contains('#')
}
