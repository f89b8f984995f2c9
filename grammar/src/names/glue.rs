//! Names in `.ltlf`, which may have operators glued on: `GFa` is `G F a`, but `GRANT` is a name.

use super::Meaning;
use crate::options::Language;
use crate::syntax::lexer::is_word;

/// More operators than this are not looked for in one word.
const MOST_OPERATORS: usize = 64;

/// How many of the first letters of `word` are operators.
pub(crate) fn operators<'w>(word: &'w str, mut meaning: impl FnMut(&'w str) -> Meaning) -> usize {
    let letters = word
        .bytes()
        .take(MOST_OPERATORS)
        .take_while(|letter| b"FGX".contains(letter))
        .count();
    if letters == 0 {
        return 0;
    }
    let splits = || (0..=letters).filter(|&at| is_word(&word[at..], Language::Ltlf));
    let listed = splits().find(|&at| meaning(&word[at..]) == Meaning::Listed);
    let matched = || {
        splits().rfind(|&at| {
            meaning(&word[at..]) == Meaning::Matched && (at == 0 || is_lower_case(&word[at..]))
        })
    };
    let fallback = if is_lower_case(&word[letters..]) {
        letters
    } else {
        0
    };
    listed.or_else(matched).unwrap_or(fallback)
}

fn is_lower_case(name: &str) -> bool {
    name.starts_with(char::is_lowercase) && !name.contains(char::is_uppercase)
}
