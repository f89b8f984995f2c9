//! Keeps what a file says from being taken for Markdown.

/// `text` as a code span, on one line, whatever backquotes it holds.
///
/// ```
/// assert_eq!(ltlf_grammar::markdown::code("door"), "`door`");
/// assert_eq!(ltlf_grammar::markdown::code("a`[x](y)"), "``a`[x](y)``");
/// ```
pub fn code(text: &str) -> String {
    let text = text.replace(breaks_line, " ");
    let fence = "`".repeat(longest_backquotes(&text) + 1);
    // One space on each side is dropped again, unless there is nothing else.
    let is_spaced = text.starts_with(' ') && text.ends_with(' ') && text.contains(|c| c != ' ');
    match text.starts_with('`') || text.ends_with('`') || is_spaced {
        true => format!("{fence} {text} {fence}"),
        false if text.is_empty() => "` `".to_owned(),
        false => format!("{fence}{text}{fence}"),
    }
}

/// `text` as a fenced block, to be highlighted as `language`.
pub fn code_block(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_backquotes(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// `text` as one line of prose, in which only its code spans have an effect.
pub fn prose(text: &str) -> String {
    let text = text.replace(breaks_line, " ");
    let mut rest = text.trim_start();
    let mut out = String::new();
    while let Some(first) = rest.chars().next() {
        let (kept, length) = match first {
            '`' => code_span(rest),
            _ => (false, first.len_utf8()),
        };
        for c in rest[..length].chars() {
            let starts_block = || match c {
                '#' | '-' | '+' => out.is_empty(),
                '.' | ')' => !out.is_empty() && out.bytes().all(|digit| digit.is_ascii_digit()),
                _ => false,
            };
            if !kept && ("\\`*_[]<>&~|$".contains(c) || starts_block()) {
                out.push('\\');
            }
            out.push(c);
        }
        rest = &rest[length..];
    }
    out
}

/// Whether the backquotes that `text` starts with open a code span, and its length or else theirs.
fn code_span(text: &str) -> (bool, usize) {
    let run = |at: usize| text[at..].bytes().take_while(|&c| c == b'`').count();
    let (opening, mut at) = (run(0), run(0));
    while let Some(gap) = text[at..].find('`') {
        let closing = run(at + gap);
        at += gap + closing;
        if closing == opening {
            return (true, at);
        }
    }
    (false, opening)
}

fn breaks_line(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

fn longest_backquotes(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::{code, code_block, prose};

    #[test]
    fn nothing_leaves_its_code() {
        assert_eq!(code("`a"), "`` `a ``");
        assert_eq!(code("a``b\n\n# c"), "```a``b  # c```");
        assert_eq!(code(" a "), "`  a  `");
        assert_eq!(code_block("ltlf", "\"```\""), "````ltlf\n\"```\"\n````");
    }

    #[test]
    fn prose_keeps_only_its_code_spans() {
        assert_eq!(prose("see `a[0]`, ![x](y)"), r"see `a[0]`, !\[x\](y)");
        assert_eq!(prose("``a`[x](y)``"), "``a`[x](y)``");
        assert_eq!(prose("# a ` <b>"), r"\# a \` \<b\>");
        assert_eq!(prose("1. Not 2."), r"1\. Not 2.");
    }
}
