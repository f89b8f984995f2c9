//! Tells the main goal from the backup goal, which holds whatever the unreliable inputs really were.

use ltlf_problem::Goal;

use crate::diagnostic::wording::count;
use crate::diagnostic::{Code, Diagnostic, Location, Report};
use crate::names::{ListKind, Lists};
use crate::options::Language;
use crate::rewrite;
use crate::syntax::Parsed;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::tree::Content;

const NOTHING_MARKED: &str = "`@backup` must come right before a requirement";
const ASSUMPTION_MARKED: &str =
    "`@backup` marks a guarantee, but an assumption follows; both goals share the assumptions";

/// The goal of each item that is a formula, whether it parses or not.
pub(super) fn assign(document: &Parsed, lists: &Lists, report: &mut Report) -> Vec<Option<Goal>> {
    let is_ltlf = document.language() == Language::Ltlf;
    let mut goals = Vec::with_capacity(document.items().len());
    let (mut first_marker, mut waiting) = (None, None);
    let misplaced = |span, message: &str| Diagnostic::new(Code::InvalidBackup, span, message);
    for placed in document.items() {
        let item = &placed.item;
        for marker in item
            .directives
            .iter()
            .filter(|directive| directive.kind == DirectiveKind::Backup)
        {
            let span = marker.word.at(placed.start);
            let comment = placed.start + marker.span.start();
            if marker.span.start() > item.span().start()
                || !rewrite::starts_line(document.text(), comment)
            {
                report.push(misplaced(
                    span.clone(),
                    "`@backup` goes on a line of its own, before a requirement",
                ));
            }
            if is_ltlf && first_marker.is_some() {
                let message = "everything after the first `@backup` is the backup goal already";
                report.push(misplaced(span.clone(), message));
            }
            first_marker.get_or_insert(span.clone());
            waiting = Some(span);
        }
        let is_formula = item.is_entry() && (is_ltlf || item.block.holds_formulas());
        // A marker that reached across sections would mark whatever is typed in between.
        let ends_wait = is_formula
            || !is_ltlf && !matches!(item.content, Content::Header(_) | Content::Nothing);
        let marker = waiting.take_if(|_| ends_wait);
        match (marker.clone(), item.block) {
            (Some(span), _) if !is_formula => report.push(misplaced(span, NOTHING_MARKED)),
            (Some(span), block) if block.holds_assumptions() => {
                report.push(misplaced(span, ASSUMPTION_MARKED));
            }
            _ => {}
        }
        let is_backup = if is_ltlf {
            first_marker.is_some()
        } else {
            marker.is_some()
        };
        goals.push(is_formula.then_some(if is_backup { Goal::Backup } else { Goal::Main }));
    }
    report.extend(waiting.map(|span| misplaced(span, NOTHING_MARKED)));

    let list = lists
        .all
        .iter()
        .rfind(|list| list.kind == ListKind::Unreliable);
    let formulas = goals.iter().flatten().count();
    match (list, first_marker) {
        (None, Some(span)) => {
            let message = "no input is unreliable, so the backup goal is an ordinary one; name some with `// @unreliable`";
            report.push(Diagnostic::new(Code::IgnoredDirective, span, message));
        }
        (Some(_), None) if is_ltlf && formulas == 2 => goals
            .iter_mut()
            .flatten()
            .skip(1)
            .for_each(|goal| *goal = Goal::Backup),
        (Some(list), None) if !list.entries.is_empty() => {
            report.push(no_backup(list.location.clone(), is_ltlf, formulas))
        }
        _ => {}
    }
    goals
}

fn no_backup(location: Location, is_ltlf: bool, formulas: usize) -> Diagnostic {
    let advice = match is_ltlf {
        true => format!(
            "put `// @backup` before it, or write exactly two formulas (this file has {})",
            count(formulas, "formula")
        ),
        false => "put `// @backup` before each guarantee that belongs to it".to_owned(),
    };
    Diagnostic::new(
        Code::InvalidBackup,
        location,
        format!("unreliable inputs need a backup goal: {advice}"),
    )
}
