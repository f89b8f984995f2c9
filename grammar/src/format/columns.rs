//! Keeps columns straight: where the author padded one line of a run, all of it is lined up.

use super::piece::{Column, Gap, Piece};
use crate::lines::LINE_ENDS;

/// A token further to the right than this takes no part, or one long line would pad all the others.
const WIDEST: usize = 80;

/// A piece that may be lined up, and the width of what precedes it on its line.
struct Cell<'a> {
    piece: &'a mut Piece,
    width: usize,
}

pub(super) fn align(text: &str, pieces: &mut [Piece]) {
    for column in Column::ALL {
        let mut run: Vec<Cell<'_>> = Vec::new();
        let mut run_level = 0;
        for line in pieces.chunk_by_mut(|_, next| matches!(next.gap, Gap::Spaces(_))) {
            let Gap::Break { blank_line, level } = line[0].gap else {
                continue;
            };
            let is_comment = line.iter().all(|piece| piece.kind.is_comment());
            let cell = cell(text, line, column);
            let continues = match cell {
                Some(_) => level == run_level,
                None => level > run_level || is_comment,
            };
            if blank_line || !continues {
                line_up(&mut run);
                run_level = level;
            }
            if let Some(cell) = cell {
                run.push(cell);
            }
        }
        line_up(&mut run);
    }
}

fn cell<'a>(text: &str, line: &'a mut [Piece], column: Column) -> Option<Cell<'a>> {
    let first = if column == Column::Comment {
        line.len() - 1
    } else {
        0
    };
    let position = (first.max(1)..line.len()).find(|&at| line[at].column == Some(column))?;
    let mut width = 0;
    for piece in &line[..position] {
        let token = &text[piece.span.range()];
        if let Gap::Spaces(spaces) = piece.gap {
            width += usize::from(spaces);
        }
        width += token.chars().count();
        if width > WIDEST || token.contains(LINE_ENDS) {
            return None;
        }
    }
    let piece = &mut line[position];
    Some(Cell { piece, width })
}

/// Ends `run`.
fn line_up(run: &mut Vec<Cell<'_>>) {
    let widest = run.iter().map(|cell| cell.width).max().unwrap_or(0);
    let is_wanted = run.iter().any(|cell| cell.piece.was_padded);
    for cell in run.drain(..).filter(|_| is_wanted) {
        cell.piece.gap = Gap::Spaces((widest - cell.width + 1) as u8);
    }
}
