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

/// Text from the specification, in backticks that it cannot break out of.
pub(super) fn code(text: &str) -> String {
    const LONGEST: usize = 90;
    format!("`{}`", excerpt(text, LONGEST).replace('`', "'"))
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
        assert_eq!(code("a`\n\n[x](command:y)"), "`a' [x](command:y)`");
    }
}
