//! The `INFO` section of a TLSF file.

use std::ops::Range;

use ltlf_problem::Semantics;

use crate::diagnostic::wording::{closest, quote};
use crate::diagnostic::{Code, Diagnostic, Fix, Report};
use crate::syntax::tree::Content;
use crate::syntax::{Block, Parsed};

const KEYS: [&str; 5] = ["TITLE", "DESCRIPTION", "SEMANTICS", "TARGET", "TAGS"];

#[derive(Default)]
pub(super) struct Info {
    pub(super) semantics: Option<Semantics>,
    pub(super) is_finite: bool,
    pub(super) is_strict: bool,
    /// The entry that gives the semantics.
    pub(super) semantics_span: Option<Range<usize>>,
    pub(super) moore_words: Vec<Range<usize>>,
    pub(super) target: Option<(Semantics, Range<usize>)>,
}

fn error(span: Range<usize>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidInfo, span, message)
}

impl Info {
    /// `SEMANTICS` may be missing only if an option gives it.
    pub(super) fn read(document: &Parsed, semantics_is_given: bool, report: &mut Report) -> Info {
        let mut info = Info::default();
        let mut seen: [Option<Range<usize>>; KEYS.len()] = Default::default();
        for placed in document.items() {
            let Content::Info { key, values } = &placed.item.content else {
                continue;
            };
            let (word, key) = (placed.item.text(*key), key.at(placed.start));
            let Some(at) = KEYS.iter().position(|&known| known == word) else {
                let message = format!("INFO has no entry {}", quote(word));
                report.push(error(key, message).with_suggestion(closest(word, KEYS)));
                continue;
            };
            if let Some(first) = seen[at].replace(key.clone()) {
                report.push(
                    error(key, format!("{word} is given twice"))
                        .with_related(first, "first given here"),
                );
            } else if matches!(word, "SEMANTICS" | "TARGET") {
                let entry = placed.item.span().at(placed.start);
                let values = values
                    .iter()
                    .map(|&value| (placed.item.text(value), value.at(placed.start)));
                report.extend(info.read_entry(word, entry, values).err());
            }
        }
        if let (Some(semantics), Some((target, span))) = (info.semantics, info.target.clone())
            && semantics != target
        {
            let message = format!(
                "TARGET is {target:?}, but the problem is solved under its SEMANTICS, {semantics:?}"
            );
            let fix = Fix::change_to(span.clone(), &format!("{semantics:?}"));
            report.push(Diagnostic::new(Code::TargetMismatch, span, message).with_fixes([fix]));
        }
        if info.semantics_span.is_none() && !report.has_errors() {
            let header = document
                .items()
                .iter()
                .find(|placed| placed.item.content == Content::Header(Block::Info));
            let span = header.map_or(0..0, |header| header.item.span().at(header.start));
            match semantics_is_given {
                true => info.semantics_span = Some(span),
                false => report.push(error(span, "the semantics are missing; expected `INFO { SEMANTICS: Mealy,Finite }` or the like")),
            }
        }
        info
    }

    fn read_entry<'a>(
        &mut self,
        key: &str,
        entry: Range<usize>,
        values: impl Iterator<Item = (&'a str, Range<usize>)>,
    ) -> Result<(), Diagnostic> {
        let is_target = key == "TARGET";
        let words = if is_target {
            &["Mealy", "Moore"][..]
        } else {
            &["Mealy", "Moore", "Finite", "Strict"]
        };
        let mut player = None;
        for (word, span) in values {
            let semantics = match word {
                _ if !words.contains(&word) => {
                    let message = format!("{key} takes {}, not {}", words.join(", "), quote(word));
                    return Err(
                        error(span, message).with_suggestion(closest(word, words.iter().copied()))
                    );
                }
                "Mealy" => Semantics::Mealy,
                "Moore" => Semantics::Moore,
                _ => {
                    self.is_finite |= word == "Finite";
                    self.is_strict |= word == "Strict";
                    if self.is_finite && self.is_strict {
                        return Err(error(
                            span,
                            "`Strict` is for infinite traces, so it does not go with `Finite`",
                        ));
                    }
                    continue;
                }
            };
            self.moore_words
                .extend((semantics == Semantics::Moore).then(|| span.clone()));
            if player.replace((semantics, span.clone())).is_some() {
                return Err(error(
                    span,
                    format!("{key} takes only one of `Mealy` and `Moore`"),
                ));
            }
        }
        let player = player
            .ok_or_else(|| error(entry.clone(), format!("{key} needs `Mealy` or `Moore`")))?;
        match is_target {
            true => self.target = Some(player),
            false => (self.semantics, self.semantics_span) = (Some(player.0), Some(entry)),
        }
        Ok(())
    }
}
