//! Pieces of English.

/// `text` on one line, cut short after `longest` characters.
pub(super) fn excerpt(text: &str, longest: usize) -> String {
    let words = text
        .split_whitespace()
        .flat_map(|word| " ".chars().chain(word.chars()));
    let mut characters = words.skip(1);
    let mut kept: String = characters.by_ref().take(longest).collect();
    kept.extend(characters.next().map(|_| '…'));
    kept
}

/// Text from the specification, in a code span that it cannot break out of.
pub(super) fn code(text: &str) -> String {
    const LONGEST: usize = 200;
    ltlf_grammar::markdown::code(&excerpt(text, LONGEST))
}

/// The prose and the code spans of `text` as they are written, the latter with what they hold.
pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    std::iter::from_fn(move || {
        let fence = &text[..text.len() - text.trim_start_matches('`').len()];
        let inside = &text[fence.len()..];
        let (length, code) = match inside.find(fence).filter(|_| !fence.is_empty()) {
            Some(end) => (end + 2 * fence.len(), Some(inside[..end].trim())),
            None => (fence.len() + inside.find('`').unwrap_or(inside.len()), None),
        };
        let (piece, rest) = text.split_at(length);
        text = rest;
        (length > 0).then_some((piece, code))
    })
}

/// `text` without the marks of its code spans.
pub(crate) fn plain(text: &str) -> String {
    pieces(text)
        .map(|(piece, code)| code.unwrap_or(piece))
        .collect()
}

/// "step 2", "steps 1, 3 and 4".
pub(super) fn steps(numbers: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(usize::to_string).collect(),
    };
    let runs: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(run).collect();
    let noun = if numbers.len() == 1 { "step" } else { "steps" };
    format!("{noun} {}", series(&runs, "and", 6))
}

/// "10,000".
pub(super) fn number(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", self::number(number / 1000), number % 1000),
    }
}

/// "1 step", "2 steps".
pub(super) fn count(amount: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        number(amount),
        if amount == 1 { "" } else { "s" }
    )
}

/// "a, b and c", with the `conjunction` given; past `most` items, "a, b and 7 more".
pub(super) fn series(items: &[String], conjunction: &str, most: usize) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > most => {
            let others = number(items.len() - most + 1);
            format!(
                "{} {conjunction} {others} more",
                items[..most - 1].join(", ")
            )
        }
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// "a, b, c"; past `most` items, "a, b, 7 more".
pub(super) fn listed(items: &[String], separator: &str, most: usize) -> String {
    if items.len() <= most {
        return items.join(separator);
    }
    let others = number(items.len() - most + 1);
    format!(
        "{}{separator}{others} more",
        items[..most - 1].join(separator)
    )
}

pub(super) fn capitalized(sentence: &str) -> String {
    let mut characters = sentence.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_series_and_numbers_stay_readable() {
        let items = ["a", "b", "c", "d"].map(String::from);
        assert_eq!(series(&items[..3], "and", 3), "a, b and c");
        assert_eq!(series(&items, "or", 3), "a, b or 2 more");
        assert_eq!(count(1_002_003, "world"), "1,002,003 worlds");
    }

    #[test]
    fn a_name_cannot_leave_its_backticks() {
        let quoted = code("a`\n\n[x](command:y)");
        assert_eq!(quoted, "``a` [x](command:y)``");
        assert_eq!(plain(&format!("{quoted} or `b`")), "a` [x](command:y) or b");
    }
}
