//! An array with two dimensions, laid out in rows and columns.

use std::ops::Range;

use ltlf_problem::Role;
use ltlf_synthesis::Step;

use super::{Wording, indexed};
use crate::explanation::phrase::code;

const MOST_LINES: usize = 12;

impl Wording<'_> {
    /// The heading and the rows of `group` in `step`, if it has two dimensions and is small.
    pub(in crate::explanation) fn grid(
        &self,
        group: &Range<usize>,
        step: &Step,
    ) -> Option<(Vec<String>, Vec<Vec<String>>)> {
        let observed = step.observed();
        let (mut heading, mut rows) = (vec![code(self.name(group))], Vec::<Vec<String>>::new());
        let mut latest_row = None;
        for (at, quantity) in group.clone().zip(self.members(group)) {
            let [row, column] = indexed(&quantity.label).1[..] else {
                return None;
            };
            if latest_row.replace(row) != Some(row) {
                rows.push(vec![code(&format!("[{row}]"))]);
            }
            heading.extend((rows.len() == 1).then(|| code(&format!("[{column}]"))));
            let text = match quantity.role {
                Role::Hidden => self.cell(&step.knowledge, at),
                _ => quantity.read_in(&observed).to_string(),
            };
            rows.last_mut()?.push(match &text[..] {
                "true" => "yes".to_owned(),
                "false" => "no".to_owned(),
                "?" => text,
                _ => code(&text),
            });
        }
        let fits = group.len() > 1 && rows.len() <= MOST_LINES && heading.len() <= MOST_LINES + 1;
        fits.then_some((heading, rows))
    }
}
