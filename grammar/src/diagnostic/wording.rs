//! Pieces of messages.

use crate::markdown::code;

const LONGEST_QUOTE: usize = 60;

/// An [`excerpt`] in backticks.
pub(crate) fn quote(text: &str) -> String {
    code(&excerpt(text))
}

/// `text` on one line, and cut short if it is long.
pub(crate) fn excerpt(text: &str) -> String {
    let (kept, cut) = match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    };
    let words: Vec<&str> = kept.split_whitespace().collect();
    words.join(" ") + cut
}

/// "1 bit", "10,000 bits".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Comparing costs the product of the lengths, for each candidate.
    const MOST_CANDIDATES: usize = 2_000;
    if word.len() > LONGEST_QUOTE {
        return None;
    }
    let tolerance = match word.len() {
        0..=2 => 0,
        3..=5 => 1,
        _ => 2,
    };
    let lower = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|name| *name != word && name.len().abs_diff(word.len()) <= tolerance)
        .take(MOST_CANDIDATES)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= tolerance)
        // Of two that are as close in any case, the one that is closer as it is written.
        .min_by_key(|&(distance, name)| (distance, strsim::osa_distance(word, name), name))
        .map(|(_, name)| name)
}
