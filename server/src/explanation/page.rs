//! Paragraphs and tables, laid out as Markdown or for a terminal.

use super::phrase::{pieces, plain};

/// Text in which backticks mark code and `**` marks emphasis.
#[derive(Default)]
pub(super) struct Page(Vec<Block>);

enum Block {
    Paragraph(String),
    /// The first row is the heading.
    Table(Vec<Vec<String>>),
    Items(Vec<String>),
}

impl Page {
    pub(super) fn say(&mut self, paragraph: impl Into<String>) {
        let paragraph = paragraph.into();
        if !paragraph.is_empty() {
            self.0.push(Block::Paragraph(paragraph));
        }
    }

    /// Adds a table, without the columns that are empty below their heading.
    pub(super) fn table(&mut self, heading: Vec<String>, rows: Vec<Vec<String>>) {
        let filled = |column: usize| {
            rows.iter()
                .any(|row| row.get(column).is_some_and(|c| !c.is_empty()))
        };
        let columns: Vec<usize> = (0..heading.len())
            .filter(|&column| filled(column))
            .collect();
        let cells = |row: &Vec<String>| {
            let cell = |&column: &usize| row.get(column).cloned().unwrap_or_default();
            columns.iter().map(cell).collect()
        };
        if !columns.is_empty() {
            self.0.push(Block::Table(
                [&heading].into_iter().chain(&rows).map(cells).collect(),
            ));
        }
    }

    /// Adds a list under its `title`, unless it is empty.
    pub(super) fn items(&mut self, title: &str, items: Vec<String>) {
        if !items.is_empty() {
            self.say(title);
            self.0.push(Block::Items(items));
        }
    }

    pub(super) fn markdown(&self) -> String {
        let block = |block: &Block| match block {
            Block::Paragraph(text) => text.clone(),
            Block::Items(items) => lines(items.iter().map(|item| format!("- {item}"))),
            Block::Table(rows) => {
                // Padded, because some editors show a table as it is written.
                let mut rows = padded(rows, |cell| cell.replace('|', "\\|"));
                let rule = rows[0].iter().map(|cell| "-".repeat(cell.chars().count()));
                rows.insert(1, rule.collect());
                lines(rows.iter().map(|row| format!("| {} |", row.join(" | "))))
            }
        };
        self.0.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }

    pub(super) fn plain(&self) -> String {
        let block = |block: &Block| match block {
            Block::Paragraph(text) => wrapped(text, ""),
            Block::Items(items) => lines(items.iter().map(|item| wrapped(item, "  - "))),
            Block::Table(rows) => {
                let rows = padded(rows, plain);
                lines(
                    rows.iter()
                        .map(|row| format!("  {}", row.join("   ").trim_end())),
                )
            }
        };
        let mut text = String::new();
        for next in &self.0 {
            let is_new_topic = !text.is_empty() && matches!(next, Block::Paragraph(_));
            text += &format!("{}{}\n", if is_new_topic { "\n" } else { "" }, block(next));
        }
        text
    }
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

fn padded(rows: &[Vec<String>], escape: impl Fn(&str) -> String) -> Vec<Vec<String>> {
    let escaped = |row: &Vec<String>| row.iter().map(|cell| escape(cell)).collect();
    let mut rows: Vec<Vec<String>> = rows.iter().map(escaped).collect();
    for column in 0..rows[0].len() {
        let width = rows.iter().map(|row| row[column].chars().count()).max();
        for row in &mut rows {
            row[column] = format!("{:1$}", row[column], width.unwrap_or(0));
        }
    }
    rows
}

/// `text` after `bullet`, broken between words but never inside code.
fn wrapped(text: &str, bullet: &str) -> String {
    const WIDTH: usize = 100;
    let mut words = vec![String::new()];
    for (piece, code) in pieces(text) {
        for character in piece.chars() {
            match words.last_mut() {
                Some(word) if character != ' ' || code.is_some() => word.push(character),
                _ => words.push(String::new()),
            }
        }
    }
    let (mut lines, mut column) = (bullet.to_owned(), bullet.len());
    for word in words {
        let length = word.chars().count();
        if column > bullet.len() && column + 1 + length > WIDTH {
            lines += &format!("\n{:1$}", "", bullet.len());
            column = bullet.len();
        } else if column > bullet.len() {
            lines.push(' ');
            column += 1;
        }
        lines += &word;
        column += length;
    }
    lines
}
